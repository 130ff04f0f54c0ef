/** Steps through one command's fills: by key, by clicker, or on a timer. */

import { useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Act } from "../generated/types";

const FRAME_MS = 1_100;
// A clicker sends Page Up and Page Down.
const WAYS: Record<string, number> = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

export function useArrowKeys(move: (way: number, far: boolean) => void): void {
  const latest = useRef(move);
  latest.current = move;
  useLayoutEffect(() => {
    function listen(event: KeyboardEvent) {
      const way = WAYS[event.key];
      const typing = event.target instanceof Element && event.target.closest("input, select, textarea, dialog");
      if (!way || typing || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      latest.current(way, event.shiftKey);
    }
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  }, []);
}

export const lastFrame = (act: Act) => act.frames.length - 1;

/** The first frame in which this trade has happened. */
export function frameOfTrade(act: Act, trade: number): number {
  const line = act.lines.findIndex(({ print }) => print?.number === trade);
  return line < 0 ? lastFrame(act) : act.frames.findIndex(({ told }) => told > line);
}

export interface Frames {
  at: number;
  last: number;
  show: (frame: number) => void;
  /** Plays from this frame to the last. */
  play: (from: number) => void;
}

/** Each new `subject` starts at `first`. */
export function useFrames(subject: unknown, last: number, first: number, playing = false): Frames {
  const chosen = useSignal({ subject: undefined as unknown, frame: 0, playing: false });
  const now = chosen.value.subject === subject ? chosen.value : { frame: first, playing };
  const at = Math.max(Math.min(now.frame, last), 0);
  useEffect(() => {
    if (!now.playing || at >= last) return;
    const timer = setTimeout(() => (chosen.value = { subject, frame: at + 1, playing: true }), FRAME_MS);
    return () => clearTimeout(timer);
  }, [subject, at, last, now.playing, chosen]);
  return {
    at,
    last,
    show: (frame) => (chosen.value = { subject, frame, playing: false }),
    play: (frame) => (chosen.value = { subject, frame, playing: true }),
  };
}
