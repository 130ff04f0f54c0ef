/** Sends each answer as it is given, one request at a time, so that the latest is the one that stays. */

import { signal } from "@preact/signals";
import { request } from "../api/request";
import { t } from "../text/translate";

const RETRY_MS = 2_000;

interface Saving {
  given: number | Record<string, number>;
  final?: boolean;
}

export const state = signal<"untouched" | "saving" | "saved" | "retrying" | "refused">("untouched");
export const refusal = signal("");

let unsent: Saving | null = null;
let sending: Promise<void> | null = null;

export function save(saving: Saving): void {
  unsent = saving;
  sending ??= sendAll();
}

/** Opens another page once everything is saved. After a refusal, only a second try leaves. */
export async function leaveFor(address: string): Promise<void> {
  const wasSending = sending !== null;
  await sending;
  if (!(wasSending && refusal.value)) location.assign(address);
}

async function sendAll(): Promise<void> {
  const token = document.querySelector<HTMLInputElement>("[name=csrfmiddlewaretoken]")?.value ?? "";
  [state.value, refusal.value] = ["saving", ""];
  while (unsent) {
    const body = unsent;
    const response = await request(location.pathname, { body, headers: { "X-CSRFToken": token } }).catch(() => null);
    if (!response || response.status === 429 || response.status >= 500) {
      state.value = "retrying";
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    } else if (response.status !== 204) {
      const problem = await response.json().catch(() => null);
      refusal.value = problem?.why ?? t("This answer was not saved. Reload the page, and give it again.");
      unsent = null;
    } else if (unsent === body) {
      unsent = null;
    }
  }
  [state.value, sending] = [refusal.value ? "refused" : "saved", null];
}

addEventListener("beforeunload", (event) => {
  if (sending) event.preventDefault();
});
