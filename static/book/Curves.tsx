/** Cumulative shares against price: the depth of a live book, or supply and demand before an opening. */

import type { Auction, BookView, CurvePoint, Price, Row } from "../generated/types";
import { decimalText, units } from "../text/amounts";
import { count, decimalsIn, money, price } from "../text/format";
import { t } from "../text/translate";

const SIZE = 100;

export function DepthChart({ book }: { book: BookView }) {
  const cumulative = (rows: Row[]) => {
    let shares = 0;
    return rows.slice(0, 10).map((row) => {
      shares += row.quantity;
      return { price: row.price, shares };
    });
  };
  return <Curves bids={cumulative(book.bids)} asks={cumulative(book.asks)} label={t("Depth of the book")} />;
}

export function AuctionChart({ auction, whole }: { auction: Auction; whole: boolean }) {
  const imbalance = auction.demand - auction.supply;
  const leans =
    imbalance > 0 ? t("{shares} to buy", { shares: imbalance }) : t("{shares} to sell", { shares: -imbalance });
  return (
    <div class="auction">
      <dl>
        <div>
          <dt>{t("Opening price")}</dt>
          <dd data-testid="opening-price">{money(auction.price)}</dd>
        </div>
        <div>
          <dt>{t("Paired")}</dt>
          <dd>{count(Math.min(auction.demand, auction.supply))}</dd>
        </div>
        <div>
          <dt>{t("Imbalance")}</dt>
          <dd data-testid="imbalance">{imbalance ? leans : t("None")}</dd>
        </div>
      </dl>
      <Curves bids={auction.bids} asks={auction.asks} marked={auction.price} label={t("Supply and demand")} />
      <p class="help">
        {whole
          ? t("True limits, reserves included.")
          : t("Displayed shares only. Market and better-priced orders are shown at the opening price.")}
      </p>
    </div>
  );
}

interface Props {
  bids: CurvePoint[];
  asks: CurvePoint[];
  marked?: Price | null;
  label: string;
}

export function Curves({ bids, asks, marked, label }: Props) {
  const prices = [...bids, ...asks, { price: marked }].flatMap((point) => (point.price ? [units(point.price)] : []));
  if (!prices.length) return <p class="empty curves">{t("No priced orders yet.")}</p>;
  const [lowest, highest] = [Math.min(...prices), Math.max(...prices)];
  const decimals = decimalsIn(prices.map(decimalText));
  const margin = Math.max((highest - lowest) * 0.08, 50);
  const most = Math.max(...[...bids, ...asks].map(({ shares }) => shares));
  const x = (amount: number) => (SIZE * (amount - lowest + margin)) / (highest - lowest + 2 * margin);
  const y = (shares: number) => SIZE - (SIZE * 0.88 * shares) / most;
  // Demand grows toward low prices, and supply toward high ones. Market orders count at every price.
  const steps = (points: CurvePoint[], from: number) => {
    const corners = points.map((point) => `H${point.price ? x(units(point.price)) : from}V${y(point.shares)}`);
    return points.length
      ? `M${points[0]?.price ? x(units(points[0].price)) : from},${SIZE}${corners.join("")}H${SIZE - from}`
      : "";
  };
  const sides = [
    ["buy", steps(bids, SIZE)],
    ["sell", steps(asks, 0)],
  ] as const;
  return (
    <figure class="curves">
      <svg viewBox={`0 0 ${SIZE} ${SIZE}`} preserveAspectRatio="none" role="img" aria-label={label}>
        {sides.map(([side, path]) => (
          <g key={side} class={side}>
            <path class="area" d={path && `${path}V${SIZE}Z`} />
            <path class="line" d={path} />
          </g>
        ))}
        {marked && <path class="marked" d={`M${x(units(marked))},0V${SIZE}`} />}
      </svg>
      <div class="totals">
        <span class="buy">{t("Demand {shares}", { shares: bids.at(-1)?.shares ?? 0 })}</span>
        <span class="sell">{t("Supply {shares}", { shares: asks.at(-1)?.shares ?? 0 })}</span>
      </div>
      <figcaption>
        <span>{price(decimalText(lowest), decimals)}</span>
        <span>{highest > lowest && price(decimalText(highest), decimals)}</span>
      </figcaption>
    </figure>
  );
}
