/** Lists the text on a page that is cut off or lies on other text, and whatever scrolls sideways. */
export async function layoutFaults() {
  const SLACK = 1.5;
  await document.fonts.ready;
  // A resize takes a frame to be measured, and another to be drawn.
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  for (const animation of document.getAnimations())
    if (animation.effect.getComputedTiming().endTime < Infinity) animation.finish();

  const faults = new Set();
  const root = [...document.querySelectorAll("dialog:modal")].at(-1) ?? document.body;
  const styles = new Map();
  const styleOf = (element) => styles.get(element) ?? styles.set(element, getComputedStyle(element)).get(element);
  const name = (element) => [element.localName, ...element.classList].join(".");
  const quote = (element, text) => `"${text.trim().slice(0, 40)}" (${name(element.parentElement)} > ${name(element)})`;
  const isShown = (element) => element.checkVisibility({ visibilityProperty: true, opacityProperty: true });

  /** The element and the ancestors that can cut it off. */
  function* containers(element) {
    let escapes = false;
    for (let box = element; box && box !== document.body; box = box.parentElement) {
      const { position, display } = styleOf(box);
      if (display === "contents" || (escapes && position === "static")) continue;
      yield box;
      if (position === "fixed" || box.matches(":modal")) return;
      escapes = position === "absolute";
    }
  }

  /** What can be seen of a line of text, after noting the boxes that cut it or that it runs out of. */
  function visiblePart(element, text, line) {
    // A line's box is higher than its letters.
    const blank = Math.min(line.height, line.width) * 0.18;
    const part = { x: [line.left, line.right], y: [line.top + blank, line.bottom - blank] };
    const scrolls = { x: false, y: false };
    for (const box of containers(element)) {
      const style = styleOf(box);
      if (style.display === "inline" && box.localName !== "svg") continue;
      const { left, right, top, bottom } = box.getBoundingClientRect();
      const painted = style.backgroundColor !== "rgba(0, 0, 0, 0)" || box.matches("button, td, th");
      for (const [axis, from, to, overflow] of [
        ["x", left, right, style.overflowX],
        ["y", top, bottom, style.overflowY],
      ]) {
        const [start, end] = part[axis];
        const outside = !scrolls[axis] && (start < from - SLACK || end > to + SLACK);
        if (overflow === "auto" || overflow === "scroll") scrolls[axis] = true;
        else if (outside && overflow !== "visible") faults.add(`${quote(element, text)} is cut off by ${name(box)}`);
        else if (outside && painted) faults.add(`${quote(element, text)} runs out of ${name(box)}`);
        if (overflow !== "visible") part[axis] = [Math.max(start, from), Math.min(end, to)];
      }
    }
    if (!scrolls.x && (part.x[0] + scrollX < -SLACK || part.x[1] + scrollX > innerWidth + SLACK))
      faults.add(`${quote(element, text)} is cut off by the window`);
    return part;
  }

  const lines = [];
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (walker.nextNode()) {
    const node = walker.currentNode;
    const element = node.parentElement;
    if (!node.data.trim() || element.closest("select, textarea")) continue;
    const boxes = [...containers(element)];
    // Text for screen readers is clipped to nothing on purpose.
    if (!isShown(boxes[0] ?? element) || boxes.some((box) => styleOf(box).clipPath === "inset(50%)")) continue;
    if (element.matches("details:not([open])")) continue;
    // A pinned bar or a notice covers what is under it on purpose.
    const layer = boxes.find((box) => ["fixed", "sticky"].includes(styleOf(box).position));
    range.selectNodeContents(node);
    for (const line of range.getClientRects())
      if (line.width > SLACK) lines.push({ node, layer, ...visiblePart(element, node.data, line) });
  }

  const shared = (a, b) => Math.min(a[1], b[1]) - Math.max(a[0], b[0]);
  lines.sort((a, b) => a.y[0] - b.y[0]);
  lines.forEach((one, index) => {
    for (let next = index + 1; next < lines.length && lines[next].y[0] < one.y[1]; next++) {
      const other = lines[next];
      if (one.node === other.node || one.layer !== other.layer) continue;
      if (shared(one.x, other.x) > SLACK && shared(one.y, other.y) > SLACK)
        faults.add([one, other].map(({ node }) => quote(node.parentElement, node.data)).join(" overlaps "));
    }
  });

  // A field has no text node. What a user has typed may be of any length, so only our own words are measured.
  const pen = document.createElement("canvas").getContext("2d");
  for (const field of root.querySelectorAll("select:not([multiple]), input:placeholder-shown")) {
    if (!isShown(field) || field.clientWidth < 2) continue;
    const style = styleOf(field);
    const text = field.selectedOptions?.[0]?.text ?? field.placeholder ?? "";
    const arrow = field.localName === "select" && style.appearance !== "none" ? 16 : 0;
    const room = field.clientWidth - Number.parseFloat(style.paddingLeft) - Number.parseFloat(style.paddingRight);
    pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    if (pen.measureText(text).width > room - arrow + 2 * SLACK) faults.add(`${quote(field, text)} is cut off by its field`);
  }

  if (document.documentElement.scrollWidth > innerWidth) faults.add("the page scrolls sideways");
  for (const box of [root, ...root.querySelectorAll("*")]) {
    if (!isShown(box) || box.scrollWidth <= box.clientWidth + SLACK || !["auto", "scroll"].includes(styleOf(box).overflowX)) continue;
    // A wide table or a line of code may scroll within its own frame, but not while someone trades.
    const framed = box.matches("pre, textarea, table, :not(dialog):has(> table)") && !box.closest(".trading-screen");
    if (!framed) faults.add(`${name(box)} scrolls sideways`);
  }
  return [...faults];
}
