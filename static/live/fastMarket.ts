/** Detects a market that changes in nearly every frame. Its animations are turned off, as none would finish. */

import { signal } from "@preact/signals";

const WINDOW_MS = 2_000;
const FAST_FROM = 16;
const SLOW_BELOW = 10;

export const fastMarket = signal(false);
let changes: number[] = [];

/** Call it for each frame, with whether the symbol on show changed. */
export function countFrame(changed: boolean): void {
  const now = performance.now();
  changes = [...changes.filter((then) => now - then < WINDOW_MS), ...(changed ? [now] : [])];
  fastMarket.value = changes.length >= (fastMarket.value ? SLOW_BELOW : FAST_FROM);
}
