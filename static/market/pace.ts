/** In a market that changes with nearly every frame, no animation would finish: it would only blur, and cost dearly. */

import { signal } from "@preact/signals";

const WINDOW_MS = 2_000;
const HURRIED_FROM = 16;
const CALM_BELOW = 10;

export const hurried = signal(false);
let changes: number[] = [];

/** Call it for each frame, with whether the symbol on show changed. */
export function notePace(changed: boolean): void {
  const now = performance.now();
  changes = [...changes.filter((then) => now - then < WINDOW_MS), ...(changed ? [now] : [])];
  hurried.value = changes.length >= (hurried.value ? CALM_BELOW : HURRIED_FROM);
}
