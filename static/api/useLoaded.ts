import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { ApiError } from "./request";

export interface Loaded<T> {
  data?: T;
  problem?: ApiError;
  /** The data was loaded for an earlier key. */
  stale: boolean;
}

/** Loads whenever `key` changes, one request at a time, so that dragging skips the keys in between. */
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
