/** Something that the server keeps, which a page changes by commands and also asks for now and then. */

import { signal } from "@preact/signals";
import type { ApiError } from "./request";

export function serverState<State>(show: (latest: State) => void) {
  const busy = signal(false);
  let commands = 0;

  /** Runs one command at a time, so that a double click acts once. It gives the refusal, if there is one. */
  async function command(request: () => Promise<State>): Promise<ApiError | null | "busy"> {
    if (busy.value) return "busy";
    busy.value = true;
    try {
      show(await request());
      return null;
    } catch (error) {
      return error as ApiError;
    } finally {
      commands++;
      busy.value = false;
    }
  }

  /** What was asked for before a command must not overwrite that command's answer. */
  async function reload(request: Promise<State | null>): Promise<void> {
    const before = commands;
    const latest = await request;
    if (latest && before === commands && !busy.value) show(latest);
  }

  return { busy, command, reload };
}
