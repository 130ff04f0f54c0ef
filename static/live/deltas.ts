/** To stay small, a frame sends null for an unchanged queue, and only the stamp of an unchanged order. */

import type { Row, Slot, SymbolView } from "../types/market";

export function applyDelta(view: SymbolView, before: SymbolView | undefined): SymbolView {
  const books = view.books.map((book) => {
    const earlier = before?.books.find(({ venue }) => venue === book.venue);
    return { ...book, bids: withQueues(book.bids, earlier?.bids), asks: withQueues(book.asks, earlier?.asks) };
  });
  return { ...view, books };
}

function withQueues(rows: Row[], before: Row[] = []): Row[] {
  return rows.map((row) => {
    const queue = before.find(({ price }) => price === row.price)?.slots ?? [];
    const sent = row.slots as (Slot | number)[] | null;
    const known = (stamp: number) => queue.find((slot) => slot.stamp === stamp) as Slot;
    return { ...row, slots: sent?.map((slot) => (typeof slot === "number" ? known(slot) : slot)) ?? queue };
  });
}
