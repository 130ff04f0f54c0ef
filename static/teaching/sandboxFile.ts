/** The sandbox's scenario. It lives in this browser tab, and the server keeps nothing. */

import type { Scenario } from "./types";

const KEY = "sandbox";

export const EMPTY: Scenario = { rules: "tsx", symbols: [{ symbol: "XYZ", previous_close: "10.00" }], steps: [] };

export function sandboxScenario(): Scenario {
  return JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? EMPTY;
}

export function keepScenario(scenario: Scenario): void {
  sessionStorage.setItem(KEY, JSON.stringify(scenario));
}
