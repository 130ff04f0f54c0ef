import { useEffect, useState } from "preact/hooks";

/** Draws the component again every so often, for what changes with time alone. */
export function useTicker(milliseconds: number): void {
  const [, tick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => tick((ticks) => ticks + 1), milliseconds);
    return () => clearInterval(timer);
  }, [milliseconds]);
}
