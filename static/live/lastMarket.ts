/** Lessons belong to no market, so their pages lead back to the one that this tab came from or is presenting to. */

import { signal } from "@preact/signals";

const KEY = "taught market";

export const lastMarket = signal(sessionStorage.getItem(KEY));

export function rememberMarket(code: string): void {
  sessionStorage.setItem(KEY, code);
  lastMarket.value = code;
}
