/** A frame leaves out what the last one had: a queue that is as it was, and all but the stamp of such an order. */

import type { Row, Slot, SymbolView } from "./types";

export function restored(view: SymbolView, before: SymbolView | undefined): SymbolView {
  const books = view.books.map((book) => {
    const earlier = before?.books.find(({ venue }) => venue === book.venue);
    return { ...book, bids: whole(book.bids, earlier?.bids), asks: whole(book.asks, earlier?.asks) };
  });
  return { ...view, books };
}

function whole(rows: Row[], before: Row[] = []): Row[] {
  return rows.map((row) => {
    const queue = before.find(({ price }) => price === row.price)?.slots ?? [];
    const sent = row.slots as (Slot | number)[] | null;
    const known = (stamp: number) => queue.find((slot) => slot.stamp === stamp) as Slot;
    return { ...row, slots: sent?.map((slot) => (typeof slot === "number" ? known(slot) : slot)) ?? queue };
  });
}
