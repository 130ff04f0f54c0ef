/** The instructor's unplanned question. The server keeps it, so the console and the projector show the same. */

import { signal } from "@preact/signals";
import type { ApiError } from "../api/request";
import { api } from "../api/seat";
import type { CurrentPoll, Poll } from "../generated/types";
import { messages } from "../live/socket";

const COUNT_EVERY_MS = 1_000;

export const poll = signal<Poll | null>(null);
export const busy = signal(false);

let commands = 0;

function show({ poll: latest }: CurrentPoll): void {
  const unplanned = latest?.unplanned ? latest : null;
  if (JSON.stringify(unplanned) !== JSON.stringify(poll.value)) poll.value = unplanned;
}

/** Runs one command at a time, so that a double click acts once. It gives the refusal, if there is one. */
export async function send(path: string, method: string, body?: object): Promise<ApiError | null> {
  if (busy.value) return null;
  busy.value = true;
  try {
    show(await api<CurrentPoll>(path, method, body));
    return null;
  } catch (error) {
    return error as ApiError;
  } finally {
    commands++;
    busy.value = false;
  }
}

async function refresh(): Promise<void> {
  const before = commands;
  const latest = await api<CurrentPoll>("/poll").catch(() => null);
  // What was asked for before a command must not overwrite that command's answer.
  if (latest && before === commands && !busy.value) show(latest);
}

export function followPoll(): void {
  // An overview follows every reconnection, during which a change may have been missed.
  for (const type of ["poll", "overview"]) messages.addEventListener(type, refresh);
  setInterval(() => poll.value?.revealed === false && !document.hidden && refresh(), COUNT_EVERY_MS);
}
