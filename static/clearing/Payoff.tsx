import type { Outcome } from "../generated/types";
import { count, money, signedCount } from "../text/format";
import { t } from "../text/translate";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [400, 180, 58, 12, 12, 40];
const [GAP_HEIGHT, GAP_TOP] = [64, 24];

/** About four round values between two bounds. */
function ticks(low: number, high: number): number[] {
  const rough = (high - low) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = ([1, 2, 5].find((times) => times * power >= rough) ?? 10) * power;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step + 0);
}

interface Props {
  before: Outcome;
  after: Outcome;
  /** The outcomes of all the diagrams, so that they share one scale. */
  all: Outcome[];
  close: string;
}

/** The change in payoff. It has its own scale, because rounding is too small to see beside the whole payoff. */
function Gap({ before, after, all, x }: Omit<Props, "close"> & { x: (price: number) => number }) {
  const gapsOf = (outcome: Outcome) =>
    outcome.payoffs.map(({ payoff }, index) => Number(payoff) - Number(before.payoffs[index]?.payoff));
  const gaps = all.flatMap(gapsOf);
  const [least, most] = [Math.min(0, ...gaps), Math.max(0, ...gaps)];
  const y = (gap: number) =>
    GAP_TOP + (most > least ? (most - gap) / (most - least) : 0.5) * (GAP_HEIGHT - GAP_TOP - 6);
  const points = gapsOf(after).map((gap, index) => `${x(Number(after.payoffs[index]?.price))},${y(gap)}`);
  return (
    <svg viewBox={`0 0 ${WIDTH} ${GAP_HEIGHT}`} role="img" aria-label={t("Payoff after, less payoff before")}>
      <text x={LEFT} y={16}>
        {t("Payoff after, less payoff before")}
      </text>
      {[...new Set([least, most].map((value) => Math.round(value) + 0))].map((value) => (
        <text key={value} x={LEFT - 6} y={y(value) + 4} text-anchor="end">
          {signedCount(value)}
        </text>
      ))}
      <polygon class="gap" points={`${LEFT},${y(0)} ${points.join(" ")} ${WIDTH - RIGHT},${y(0)}`} />
    </svg>
  );
}

/** The long side's payoff against what one old share is worth. Floats are good enough to draw with. */
export function Payoff({ before, after, all, close }: Props) {
  const prices = before.payoffs.map(({ price }) => Number(price));
  const payoffs = all.flatMap((outcome) => outcome.payoffs.map(({ payoff }) => Number(payoff)));
  const low = Math.min(...prices);
  const high = Math.max(...prices, low + 0.01);
  const [least, most] = [Math.min(0, ...payoffs), Math.max(1, ...payoffs)];
  const x = (price: number) => LEFT + ((price - low) / (high - low)) * (WIDTH - LEFT - RIGHT);
  const y = (payoff: number) => TOP + ((most - payoff) / (most - least)) * (HEIGHT - TOP - BOTTOM);
  const line = (outcome: Outcome) =>
    outcome.payoffs.map(({ price, payoff }) => `${x(Number(price))},${y(Number(payoff))}`).join(" ");
  return (
    <figure class="payoff">
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={t("The holder's payoff before and after the event")}
      >
        {ticks(least, most).map((value) => (
          <g key={value}>
            <line class="rule" x1={LEFT} x2={WIDTH - RIGHT} y1={y(value)} y2={y(value)} />
            <text x={LEFT - 6} y={y(value) + 4} text-anchor="end">
              {count(value)}
            </text>
          </g>
        ))}
        {ticks(low, high).map((value) => (
          <text key={value} x={x(value)} y={HEIGHT - BOTTOM + 16} text-anchor="middle">
            {count(value)}
          </text>
        ))}
        <line class="close" x1={x(Number(close))} x2={x(Number(close))} y1={TOP} y2={HEIGHT - BOTTOM} />
        <polyline class="after" points={line(after)} />
        <polyline class="before" points={line(before)} />
        <text x={(LEFT + WIDTH) / 2} y={HEIGHT - 4} text-anchor="middle">
          {t("Dollars per old share, with all it became")}
        </text>
      </svg>
      <p class="key">
        <span class="before">{t("Payoff before")}</span>
        <span class="after">{t("Payoff after")}</span>
        <span class="close">{t("Close {price}", { price: money(close) })}</span>
      </p>
      <Gap before={before} after={after} all={all} x={x} />
    </figure>
  );
}
