import { signal } from "@preact/signals";
import type { Pick } from "../book/Ladder";
import type { Form, Values } from "../common/forms";
import { wantedVenue } from "../market/state";

/** The order being written. It lives outside the ticket, so that a click on the ladder can fill it in. */
export const draft: Form = { values: signal<Values>({ side: "buy" }), refusal: signal(null) };
export const picks = signal(0);

/** A click on a queue prepares the order that would trade with it. */
export function fillIn({ price, side, venue }: Pick): void {
  const taking = side ? { side: side === "buy" ? "sell" : "buy" } : undefined;
  draft.values.value = { ...draft.values.value, ...taking, price: price ?? "" };
  draft.refusal.value = null;
  if (venue) wantedVenue.value = venue;
  picks.value++;
}
