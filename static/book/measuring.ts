/** The sizes of boxes and of text, so that a label is drawn only where all of it fits. */

import { signal, useSignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";

/** In pixels. `em` is the size of the box's type. */
export interface Box {
  width: number;
  height: number;
  em: number;
}

const MOST_REMEMBERED = 2_000;

// Text that was measured before the font arrived has to be measured again.
const widths = signal(new Map<string, number>());
document.fonts.addEventListener("loadingdone", () => (widths.value = new Map()));

/** The width of one line of text in pixels, at the weight of a label. */
export function textWidth(text: string, size: number): number {
  const known = widths.value;
  // All digits are equally wide, so few texts need measuring however fast the market is.
  const shape = text.replace(/\d/g, "0");
  const key = `${size} ${shape}`;
  let width = known.get(key);
  if (width === undefined) {
    const sample = Object.assign(document.createElement("span"), { className: "text-sample", textContent: shape });
    sample.style.fontSize = `${size}px`;
    document.body.append(sample);
    width = Math.ceil(sample.getBoundingClientRect().width);
    sample.remove();
    if (known.size >= MOST_REMEMBERED) known.clear();
    known.set(key, width);
  }
  return width;
}

/** The element's size must not depend on what is drawn in it. */
export function useBox(element: RefObject<HTMLElement | null>): Box | null {
  const box = useSignal<Box | null>(null);
  useLayoutEffect(() => {
    const measured = element.current;
    if (!measured) return;
    const measure = () => {
      const { clientWidth: width, clientHeight: height } = measured;
      const em = Number.parseFloat(getComputedStyle(measured).fontSize);
      const old = box.peek();
      if (width && (width !== old?.width || height !== old.height || em !== old.em)) box.value = { width, height, em };
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(measured);
    return () => observer.disconnect();
  }, [element, box]);
  return box.value;
}
