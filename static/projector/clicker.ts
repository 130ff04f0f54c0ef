import { useLayoutEffect, useRef } from "preact/hooks";

const WAYS: Record<string, number> = {
  PageDown: 1,
  ArrowRight: 1,
  ArrowDown: 1,
  " ": 1,
  PageUp: -1,
  ArrowLeft: -1,
  ArrowUp: -1,
};

/** Clickers differ in the keys that they send. A key that is held down counts once, since a press can send an order. */
export function useClicker(move: (way: number) => void): void {
  const latest = useRef(move);
  latest.current = move;
  useLayoutEffect(() => {
    function listen(event: KeyboardEvent) {
      const way = WAYS[event.key];
      const taken = `input, select, textarea, dialog${event.key === " " ? ", button" : ""}`;
      const target = event.target instanceof Element ? event.target : null;
      if (!way || target?.closest(taken) || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      if (!event.repeat) latest.current(way);
    }
    // A button that was clicked with the mouse would otherwise keep the focus, and take the next space.
    function letGo(event: MouseEvent) {
      if (event.detail && event.target instanceof Element) event.target.closest("button")?.blur();
    }
    addEventListener("keydown", listen);
    addEventListener("click", letGo);
    return () => {
      removeEventListener("keydown", listen);
      removeEventListener("click", letGo);
    };
  }, []);
}
