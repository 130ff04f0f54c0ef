/** Where a chart's labels go. */

const SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1_800, 3_600];

/** Round figures that cover `least` to `most` in about `steps` steps, none of them finer than `finest`. */
export function roundFigures(least: number, most: number, steps: number, finest: number): number[] {
  const rough = Math.max((most - least) / steps, finest);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
  let [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  // A flat line goes in the middle.
  if (first === last) [first, last] = [first - 1, last + 1];
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

/** Round times from 0 up to `end`, in milliseconds, with at most `steps` steps. */
export function roundTimes(end: number, steps: number): number[] {
  const rough = end / 1_000 / Math.max(steps, 1);
  const step = 1_000 * (SECONDS.find((seconds) => seconds >= rough) ?? 3_600 * Math.ceil(rough / 3_600));
  return Array.from({ length: Math.floor(end / step) + 1 }, (_, index) => index * step);
}

/** Puts together the items whose labels would touch. A group's label is centred on its first item, and takes `room`. */
export function grouped<Item extends { elapsed: number }>(
  items: Item[],
  room: (size: number) => number,
): [Item, ...Item[]][] {
  const groups: [Item, ...Item[]][] = [];
  for (const item of items) {
    let group: [Item, ...Item[]] = [item];
    for (let last = groups.at(-1); last; last = groups.at(-1)) {
      if (group[0].elapsed - last[0].elapsed >= (room(last.length) + room(group.length)) / 2) break;
      group = [...last, ...group];
      groups.pop();
    }
    groups.push(group);
  }
  return groups;
}
