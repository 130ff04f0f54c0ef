/** In the top bar of the trading screen. */
export function ClearingLinks() {
  return null;
}

/** Under the top bar. */
export function ClearingOnScreen() {
  return null;
}
