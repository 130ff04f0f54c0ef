/** Keeps a double tap from acting twice, or on whatever the first tap brought under the finger. */

const WITHIN_MS = 700;
const WITHIN_PX = 32;

let latest: MouseEvent | null = null;
let guarded: MouseEvent | null = null;

/** Call it from the handler of a button that must act once. */
export function ignoreSecondTap(): void {
  guarded = latest;
}

function repeats(first: MouseEvent, second: MouseEvent): boolean {
  if (second.timeStamp - first.timeStamp > WITHIN_MS) return false;
  // A click made with the keyboard has no position.
  if (!(first.detail && second.detail)) return first.target === second.target;
  return Math.hypot(second.clientX - first.clientX, second.clientY - first.clientY) < WITHIN_PX;
}

function filter(click: MouseEvent): void {
  if (guarded && repeats(guarded, click)) {
    click.preventDefault();
    click.stopPropagation();
  } else {
    [latest, guarded] = [click, null];
  }
}

addEventListener("click", filter, { capture: true });
// Someone who has changed a field means the next tap.
addEventListener("input", () => (guarded = null), { capture: true });
