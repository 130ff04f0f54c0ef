import type { BookView, Row, Side, Slot } from "../generated/types";
import { decimalsIn, price } from "../text/format";
import { t, tAs } from "../text/translate";
import { type Flash, isOddLot, useReadable } from "./flashes";
import { Queue } from "./Queue";

interface Props {
  book: BookView;
  flashes: Flash[];
  mine: ReadonlySet<number>;
  nameOf?: (slot: Slot) => string | undefined;
  /** The decimals of the symbol's prices. */
  decimals?: number;
}

/** The odd-lot book, around the dealer's prices. */
export function OddLots({ book, flashes, mine, nameOf, decimals: fewest = 0 }: Props) {
  const dealt = useReadable(flashes)
    .filter((flash) => isOddLot(flash) && flash.print.venue === book.venue)
    .slice(-2);
  const rows = [...book.bids, ...book.asks, ...book.odd_bids, ...book.odd_asks];
  const decimals = Math.max(fewest, decimalsIn([book.dealer_bid, book.dealer_ask, ...rows.map((row) => row.price)]));
  const queues = (side: Side, rows: Row[]) =>
    rows.map((row) => (
      <div key={row.price} class={`odd-row ${side}`}>
        <span class="price">
          <small>{side === "buy" ? t("Bid") : t("Ask")}</small>{" "}
          {row.price === null ? tAs("no limit", "Market") : price(row.price, decimals)}
        </span>
        <Queue row={row} side={side} flashes={[]} scale={book.lot * 2} mine={mine} nameOf={nameOf} />
      </div>
    ));
  return (
    <div class="odd-lots">
      <p class="dealer" data-testid="dealer">
        {book.dealer_bid || book.dealer_ask ? (
          <>
            {t("The dealer buys at")} <b class="buy">{price(book.dealer_bid, decimals)}</b> {t("and sells at")}{" "}
            <b class="sell">{price(book.dealer_ask, decimals)}</b>
          </>
        ) : (
          t("The dealer has no price just now.")
        )}
      </p>
      {queues("sell", book.odd_asks.toReversed())}
      {queues("buy", book.odd_bids)}
      {dealt.length > 0 && (
        <div class="odd-row">
          <Queue flashes={dealt} scale={book.lot * 4} mine={mine} />
        </div>
      )}
    </div>
  );
}
