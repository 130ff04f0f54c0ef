/** Which prices the ladder shows. They do not move while the best bids and asks are among them. */

import type { Row, SymbolView } from "../generated/types";
import { units } from "../text/amounts";

const LEVELS_IN_SIGHT = 3;
const MARGIN = 2;
const HALF_DOLLAR = 5_000;

const prices = (rows: Row[]) => rows.flatMap(({ price }) => (price ? [units(price)] : []));

/** The neighbouring tick, up (+1) or down (-1). This only spaces the levels; the server decides what is on tick. */
export function neighbour(view: SymbolView, price: number, way: number): number {
  const tick = view.fixed_tick ? units(view.fixed_tick) : price + (way > 0 ? 0 : -1) < HALF_DOLLAR ? 50 : 100;
  return way > 0 ? (Math.floor(price / tick) + 1) * tick : (Math.ceil(price / tick) - 1) * tick;
}

/** Highest first. Every tick while the book is dense; in a sparse book, the prices that have orders. */
export function levelsFor(view: SymbolView, size: number, before: number[], lit: number[]): number[] {
  const bids = [...new Set(view.books.flatMap((book) => prices(book.bids)))].sort((a, b) => b - a);
  const asks = [...new Set(view.books.flatMap((book) => prices(book.asks)))].sort((a, b) => a - b);
  const needed = [...bids.slice(0, LEVELS_IN_SIGHT), ...asks.slice(0, LEVELS_IN_SIGHT), ...lit];
  const best = [...bids.slice(0, 1), ...asks.slice(0, 1)];
  const centre = best.length ? best.reduce((a, b) => a + b) / best.length : units(view.last ?? view.previous_close);

  const [top = 0, bottom = 0] = [before[0], before.at(-1)];
  const inSight = [...bids, ...asks].filter((price) => price <= top && price >= bottom);
  const inner = before.slice(MARGIN, bottom > neighbour(view, 0, 1) ? -MARGIN : undefined);
  const centred = centre <= (inner[0] ?? 0) && centre >= (inner.at(-1) ?? 0);
  if (before.length === size && centred && [...needed, ...inSight].every((price) => before.includes(price))) {
    return before;
  }

  const everyTick = padded(view, [neighbour(view, centre - 1, 1)], size);
  if (needed.every((price) => everyTick.includes(price))) return everyTick;
  const byDistance = [...lit, ...interleaved(bids, asks)];
  return padded(view, [...new Set([...best, ...byDistance])].slice(0, size), size);
}

function interleaved(bids: number[], asks: number[]): number[] {
  const depth = Math.max(bids.length, asks.length);
  return Array.from({ length: depth }, (_, level) => [bids[level] ?? [], asks[level] ?? []]).flat(2);
}

/** Adds empty ticks: first in the narrow gaps between the prices given, then above and below them. */
function padded(view: SymbolView, given: number[], size: number): number[] {
  const levels = [...given].sort((a, b) => b - a);
  for (let index = 0; index < levels.length - 1 && levels.length < size; index++) {
    const [upper = 0, lower = 0] = [levels[index], levels[index + 1]];
    const between = neighbour(view, upper, -1);
    if (between > lower && neighbour(view, neighbour(view, between, -1), -1) <= lower)
      levels.splice(index + 1, 0, between);
  }
  for (let way = -1; levels.length < size; way = -way) {
    const below = neighbour(view, levels.at(-1) ?? 0, -1);
    if (way < 0 && below > 0) levels.push(below);
    else levels.unshift(neighbour(view, levels[0] ?? 0, 1));
  }
  return levels;
}
