/** Displayed shares by price and time, with trades as bubbles. Dragging across it scrubs the history. */

import { useMemo } from "preact/hooks";
import type { Heatmap as Liquidity } from "../generated/types";
import { decimalText, units } from "../text/amounts";
import { price, timeOfDay } from "../text/format";
import { t } from "../text/translate";

const SIZE = 1_000;
const SHADES = 6;
const TIME_LABELS = 5;
const LEVELS_IN_RANGE = 5;

interface Props {
  liquidity: Liquidity;
  at: number;
  moment: number;
  moments: number;
  label: string;
  /** The start and end of the selected period. */
  stretch?: [number, number];
  onSeek: (at: number) => void;
  onEnd: (moment: number) => void;
}

export function Heatmap({ liquidity, at, moment, moments, label, stretch, onSeek, onEnd }: Props) {
  const { x, timeAt, picture, prices, times } = useMemo(() => draw(liquidity), [liquidity]);
  function scrub(event: PointerEvent) {
    const area = event.currentTarget as HTMLElement;
    if (event.type === "pointerdown") area.setPointerCapture(event.pointerId);
    if (!area.hasPointerCapture(event.pointerId)) return;
    const { left, width } = area.getBoundingClientRect();
    onSeek(timeAt(Math.min(Math.max((event.clientX - left) / width, 0), 1)));
  }
  function jump(event: KeyboardEvent) {
    if (event.key !== "Home" && event.key !== "End") return;
    event.preventDefault();
    onEnd(event.key === "Home" ? 0 : moments - 1);
  }
  return (
    <div class="heatmap">
      <div class="price-axis" aria-hidden="true">
        {prices.map(({ text, top }) => (
          <span key={text} style={{ top: `${top}%` }}>
            {price(text)}
          </span>
        ))}
      </div>
      <div
        class="plot"
        role="slider"
        tabIndex={0}
        aria-label={t("Timeline")}
        aria-valuemin={1}
        aria-valuemax={moments}
        aria-valuenow={moment + 1}
        aria-valuetext={label}
        onPointerDown={scrub}
        onPointerMove={scrub}
        onKeyDown={jump}
      >
        <svg viewBox={`0 0 ${SIZE} ${SIZE}`} preserveAspectRatio="none" aria-hidden="true">
          {picture}
          {stretch && <path class="stretch" d={`M${x(stretch[0])},0H${x(stretch[1])}V${SIZE}H${x(stretch[0])}Z`} />}
          <path class="cursor" d={`M${x(at)},0V${SIZE}`} />
        </svg>
      </div>
      <div class="time-axis" aria-hidden="true">
        {times.map(({ time, left }) => (
          <span key={left} style={{ left: `${left}%` }}>
            {timeOfDay(time)}
          </span>
        ))}
      </div>
    </div>
  );
}

function draw({ columns, trades }: Liquidity) {
  const start = columns[0]?.at ?? 0;
  const span = Math.max((columns.at(-1)?.at ?? 0) - start, 100) * 1.02;
  const x = (at: number) => Math.min(Math.max((SIZE * (at - start)) / span, 0), SIZE);

  // The range follows the trades and the top of the book, so that one far-off order cannot flatten the picture.
  const tops = columns.flatMap(({ bids, asks }) => [
    ...bids.slice(0, LEVELS_IN_RANGE),
    ...asks.slice(0, LEVELS_IN_RANGE),
  ]);
  const seen = [...tops, ...trades].map((level) => units(level.price)).sort((a, b) => a - b);
  const trimmed = Math.floor(seen.length / 100);
  const [lowest = 0, highest = 0] = [seen[trimmed], seen.at(-1 - trimmed)];
  const tick = lowest < 5_000 ? 50 : 100;
  const range = Math.max(highest - lowest + 2 * tick, 6 * tick);
  const y = (amount: number) => SIZE / 2 - (SIZE * (amount - (lowest + highest) / 2)) / range;
  const thick = Math.max((SIZE * tick) / range, 6);

  const sizes = tops.map(({ shares }) => shares).sort((a, b) => a - b);
  const deep = sizes[Math.floor(sizes.length * 0.95)] ?? 1;
  const cells = new Map<string, string>();
  columns.forEach((column, index) => {
    const [left, right] = [x(column.at), x(columns[index + 1]?.at ?? Infinity)];
    for (const side of ["buy", "sell"]) {
      for (const level of side === "buy" ? column.bids : column.asks) {
        const shade = `${side} ${Math.min(Math.ceil((SHADES * level.shares) / deep), SHADES)}`;
        const cell = `M${left.toFixed(1)},${(y(units(level.price)) - thick / 2).toFixed(1)}H${right.toFixed(1)}v${thick.toFixed(1)}H${left.toFixed(1)}Z`;
        cells.set(shade, (cells.get(shade) ?? "") + cell);
      }
    }
  });
  const largest = trades.reduce((most, { shares }) => Math.max(most, shares), 1);
  const picture = (
    <>
      {[...cells].map(([shade, d]) => {
        const [side, depth] = shade.split(" ");
        return <path key={shade} class={`depth ${side}`} opacity={0.06 + (0.6 * Number(depth)) / SHADES} d={d} />;
      })}
      {trades.map((trade) => (
        // A round line cap stays a circle however the picture is stretched.
        <path
          key={`${trade.at} ${trade.price}`}
          class="bubble"
          stroke-width={3 + 12 * Math.sqrt(trade.shares / largest)}
          d={`M${x(trade.at)},${y(units(trade.price))}h0.01`}
        />
      ))}
    </>
  );

  const labelled = [highest, Math.round((lowest + highest) / 2 / tick) * tick, lowest];
  const prices = seen.length ? [...new Set(labelled)].map((one) => ({ text: decimalText(one), top: y(one) / 10 })) : [];
  const marks = Array.from({ length: TIME_LABELS }, (_, index) => {
    const column = columns.find(({ at }) => at >= start + (span * index) / TIME_LABELS);
    return column && x(column.at) < (SIZE * (index + 0.3)) / TIME_LABELS
      ? [{ time: column.time, left: x(column.at) / 10 }]
      : [];
  });
  return { x, timeAt: (part: number) => Math.round(start + part * span), picture, prices, times: marks.flat() };
}
