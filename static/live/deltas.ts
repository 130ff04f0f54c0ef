/** To stay small, a frame sends null for an unchanged queue, and only the stamp of an unchanged order. */

import type { AbridgedRow, AbridgedSymbol, Row, Slot, SymbolView } from "../generated/types";

export function applyDelta(view: AbridgedSymbol, before: SymbolView | undefined): SymbolView {
  const books = view.books.map((book) => {
    const earlier = before?.books.find(({ venue }) => venue === book.venue);
    return { ...book, bids: withQueues(book.bids, earlier?.bids), asks: withQueues(book.asks, earlier?.asks) };
  });
  return { ...view, books };
}

function withQueues(rows: AbridgedRow[], before: Row[] = []): Row[] {
  return rows.map((row) => {
    const queue = before.find(({ price }) => price === row.price)?.slots ?? [];
    const known = (stamp: number) => queue.find((slot) => slot.stamp === stamp) as Slot;
    return { ...row, slots: row.slots?.map((slot) => (typeof slot === "number" ? known(slot) : slot)) ?? queue };
  });
}
