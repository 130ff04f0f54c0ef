/** The sandbox's scenario. It lives in this browser tab, and the server keeps nothing. */

import { call, query } from "../api/request";
import type { ScenarioDocument } from "../generated/types";

/** The parts of a scenario file that the sandbox edits. Only the server reads their values. */
export type Scenario = {
  steps?: Record<string, unknown>[] | null;
  symbols?: Record<string, unknown>[];
  venues?: Record<string, unknown>;
  [key: string]: unknown;
};

const KEY = "sandbox";

export const EMPTY: Scenario = { rules: "tsx", symbols: [{ symbol: "XYZ", previous_close: "10.00" }], steps: [] };

export function sandboxScenario(): Scenario {
  return JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? EMPTY;
}

export function keepScenario(scenario: Scenario): void {
  sessionStorage.setItem(KEY, JSON.stringify(scenario));
}

export async function readScenarioFile(file: File): Promise<Scenario> {
  return (await call<ScenarioDocument>(`/scenarios/read${query({ name: file.name })}`, { body: file })).scenario;
}
