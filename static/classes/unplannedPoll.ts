/** The instructor's unplanned question. The server keeps it, so the console and the projector show the same. */

import { signal } from "@preact/signals";
import type { ApiError } from "../api/request";
import { api } from "../api/seat";
import { serverState } from "../api/serverState";
import type { CurrentPoll, Poll } from "../generated/types";
import { messages } from "../live/socket";

const COUNT_EVERY_MS = 1_000;

export const poll = signal<Poll | null>(null);
const server = serverState(show);
export const { busy } = server;

function show({ poll: latest }: CurrentPoll): void {
  const unplanned = latest?.unplanned ? latest : null;
  if (JSON.stringify(unplanned) !== JSON.stringify(poll.value)) poll.value = unplanned;
}

/** It gives the refusal, if there is one. */
export async function send(path: string, method: string, body?: object): Promise<ApiError | null> {
  const refusal = await server.command(() => api<CurrentPoll>(path, method, body));
  return refusal === "busy" ? null : refusal;
}

function refresh(): Promise<void> {
  return server.reload(api<CurrentPoll>("/poll").catch(() => null));
}

export function followPoll(): void {
  // An overview follows every reconnection, during which a change may have been missed.
  for (const type of ["poll", "overview"]) messages.addEventListener(type, refresh);
  setInterval(() => poll.value?.revealed === false && !document.hidden && refresh(), COUNT_EVERY_MS);
}
