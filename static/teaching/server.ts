/** Asking the server, from pages that may have no seat. */

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { t } from "../common/words";
import { ApiError } from "../market/api";
import type { Scenario } from "./types";

interface Options {
  method?: string;
  body?: object;
  /** The code of a market to ask as its instructor. */
  teaching?: string;
}

export async function call<T>(path: string, { method, body, teaching }: Options = {}): Promise<T> {
  const response = await fetch(`/api${path}`, {
    method: method ?? (body ? "POST" : "GET"),
    headers: teaching ? { "X-Market": teaching, "X-As": "instructor" } : {},
    body: body instanceof Blob ? body : body && JSON.stringify(body),
  }).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (!response?.ok) throw new ApiError(answer?.why ?? t("The server did not answer. Try again."), answer?.field);
  return answer as T;
}

export function query(values: Record<string, string | number | boolean | null | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value != null && value !== false && value !== "");
  return `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

export interface Loaded<T> {
  data?: T;
  problem?: ApiError;
  /** The data answers an earlier key. */
  stale: boolean;
}

/** Loads whenever `key` changes, one request at a time, so that a drag asks only for where it has got to. */
export function useLoaded<T>(key: unknown, load: () => Promise<T>): Loaded<T> {
  const state = useSignal<{ key?: unknown; data?: T; problem?: ApiError }>({});
  const wanted = useRef({ key, load, busy: false }).current;
  Object.assign(wanted, { key, load });
  useEffect(() => {
    async function catchUp() {
      wanted.busy = true;
      do {
        const asked = wanted.key;
        state.value = await wanted.load().then(
          (data) => ({ key: asked, data }),
          (problem: ApiError) => ({ key: asked, data: state.peek().data, problem }),
        );
      } while (state.peek().key !== wanted.key);
      wanted.busy = false;
    }
    if (!wanted.busy) void catchUp();
  }, [key, state, wanted]);
  return { data: state.value.data, problem: state.value.problem, stale: state.value.key !== key };
}

export async function readScenarioFile(file: File): Promise<Scenario> {
  return (await call<{ scenario: Scenario }>(`/scenarios/read${query({ name: file.name })}`, { body: file })).scenario;
}

export function saveFile(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/yaml" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
