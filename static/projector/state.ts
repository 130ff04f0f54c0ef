/** What is on the projector. The server keeps it, so a reload or a second screen shows the same. */

import { signal } from "@preact/signals";
import type { ApiError } from "../api/request";
import { api } from "../api/seat";
import { serverState } from "../api/serverState";
import type { Projection } from "../generated/types";
import { messages } from "../live/socket";
import { wantedSymbol } from "../live/state";
import { flashes } from "../live/updates";

const ASK_EVERY_MS = 1_000;

export const projection = signal<Projection | null>(null);
export const problem = signal<ApiError | null>(null);
const server = serverState(show);
export const { busy } = server;

function show(latest: Projection): void {
  if (latest.held?.id !== projection.value?.held?.id) {
    if (latest.held) wantedSymbol.value = latest.held.symbol;
    // The fills of the last demonstration have no place in the next one's book.
    flashes.value = [];
  }
  if (JSON.stringify(latest) !== JSON.stringify(projection.value)) projection.value = latest;
}

/** It gives the refusal, if there is one. */
export function carryOut(request: () => Promise<Projection>): Promise<ApiError | null | "busy"> {
  return server.command(() => {
    problem.value = null;
    return request();
  });
}

/** For a button, whose refusal is shown at the foot of the panel. */
export async function press(path: string, method = "POST", body?: object): Promise<void> {
  const refusal = await carryOut(() => api<Projection>(path, method, body));
  if (refusal !== "busy") problem.value = refusal;
}

function refresh(): Promise<void> {
  const held = projection.value?.held;
  const inSpeedBump = held?.sent && !held.arrived;
  const request = inSpeedBump ? api<Projection>("/projector/held/release", "POST") : api<Projection>("/projector");
  return server.reload(request.catch(() => (inSpeedBump ? api<Projection>("/projector").catch(() => null) : null)));
}

export function followProjection(): void {
  messages.addEventListener("poll", refresh);
  async function again() {
    if (!(busy.value || (document.hidden && projection.value))) await refresh();
    setTimeout(again, ASK_EVERY_MS);
  }
  void again();
}
