/** The clearing house as this page knows it. It changes a few times a day, so the page asks and needs no socket. */

import { signal } from "@preact/signals";
import type { ApiError } from "../api/request";
import { api } from "../api/seat";
import type { Clearing } from "../generated/types";
import type { Choices, Refusal } from "../ui/forms";

const REFRESH_MS = 3_000;

export const clearing = signal<Clearing | null>(null);
export const errorMessage = signal("");
let asked = 0;

async function refresh(): Promise<void> {
  const turn = ++asked;
  try {
    const answer = await api<Clearing>("/clearing");
    if (turn !== asked) return;
    clearing.value = answer;
    errorMessage.value = "";
  } catch (error) {
    errorMessage.value = (error as ApiError).why;
  }
}

export function keepFresh(): void {
  const asking = document.hidden && clearing.value ? Promise.resolve() : refresh();
  void asking.then(() => setTimeout(keepFresh, REFRESH_MS));
}

/** Sends commands in turn, as far as the first that is refused. */
export async function instruct(...commands: object[]): Promise<Refusal | null> {
  try {
    for (const command of commands) await api("/commands", "POST", command);
    return null;
  } catch (error) {
    return error as ApiError;
  } finally {
    await refresh();
  }
}

export function nameOf(account: string): string {
  return clearing.value?.names[account] ?? account;
}

export function choicesOf(names: string[]): Choices {
  return [...new Set(names)].map((name) => [name, name]);
}

export function listedSymbols({ symbols }: Clearing): Choices {
  return choicesOf(symbols.filter(({ status }) => status !== "delisted").map(({ symbol }) => symbol));
}
