/** In the top bar of the trading screen. */
export function TeachingLinks() {
  return null;
}

/** Under the top bar. */
export function TeachingOnScreen() {
  return null;
}
