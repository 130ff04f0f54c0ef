/** The queue ladder: a level for each price, a block for each order, and a lane for each venue. */

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { BookView, Price, Row, Side, Slot, SymbolView } from "../generated/types";
import { decimalText, units } from "../text/amounts";
import { count, price } from "../text/format";
import { t, tAs } from "../text/translate";
import { type Flash, isOddLot } from "./flashes";
import { levelsFor } from "./levels";
import { Queue } from "./Queue";

export interface Pick {
  price: Price | null;
  venue?: string;
  /** The side of the queue that was clicked, and the order in it, if any. */
  side?: Side;
  stamp?: number;
}

interface Props {
  view: SymbolView;
  flashes: Flash[];
  mine?: ReadonlySet<number>;
  nameOf?: (slot: Slot) => string | undefined;
  onPick?: (pick: Pick) => void;
}

const NOBODY: ReadonlySet<number> = new Set();
const FEWEST_LEVELS = 6;

export function Ladder({ view, flashes, mine = NOBODY, nameOf, onPick }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const room = useLevelsThatFit(frame);
  const pointedAt = useSignal(false);
  const shown = useRef({ symbol: "", levels: [] as number[], scale: 1 }).current;

  const lit = flashes.filter((flash) => flash.print.symbol === view.symbol && !isOddLot(flash));
  const atMarket = view.books.some((book) => [...book.bids, ...book.asks].some((row) => row.price === null));
  const size = Math.max(room.value - Number(atMarket), FEWEST_LEVELS);
  const before = shown.symbol === view.symbol ? shown.levels : [];
  const steppedTo = lit.filter(({ born }) => born === undefined).map(({ print }) => units(print.price));
  const wanted = levelsFor(view, size, before, steppedTo);
  const held = Boolean(onPick) && pointedAt.value && before.length === size && wanted.join() !== before.join();
  shown.levels = held ? before : wanted;

  // The scale moves in big steps, so that widths can be compared from one moment to the next.
  const rows = view.books.flatMap((book) => [...book.bids, ...book.asks]);
  const inSight = rows.filter((row) => row.price === null || shown.levels.includes(units(row.price)));
  // Fills that stay lit keep their room, so stepping through them does not stretch the other orders.
  const filledAt = (at: Price | null) =>
    lit.reduce((sum, { born, print }) => sum + (born === undefined && print.price === at ? print.quantity : 0), 0);
  const longest = Math.max(
    view.lot * 5,
    ...inSight.map((row) => row.quantity + filledAt(row.price)),
    ...lit.map(({ print }) => filledAt(print.price)),
  );
  if (shown.symbol !== view.symbol || longest > shown.scale || longest < shown.scale / 3) shown.scale = longest * 1.35;
  shown.symbol = view.symbol;

  function pick(event: MouseEvent, at: Price | null) {
    const inside = (selector: string) => (event.target as HTMLElement).closest<HTMLElement>(selector)?.dataset;
    const stamp = Number(inside("[data-stamp]")?.stamp) || undefined;
    onPick?.({ price: at, venue: inside("[data-venue]")?.venue, side: inside("[data-side]")?.side as Side, stamp });
  }

  const levels = [...(atMarket ? [null] : []), ...shown.levels];
  return (
    <div
      class={`ladder ${onPick ? "picks" : ""}`}
      ref={frame}
      aria-hidden="true"
      onPointerEnter={(event) => (pointedAt.value = event.pointerType === "mouse")}
      onPointerLeave={() => (pointedAt.value = false)}
    >
      {levels.map((level) => {
        const at = level === null ? null : decimalText(level);
        const here = lit.filter(({ print }) => level !== null && nearest(shown.levels, units(print.price)) === level);
        return (
          // biome-ignore lint/a11y: the ladder's table form serves keyboards and screen readers
          <div
            key={at}
            class={`level ${at && at === view.last ? "last" : ""}`}
            data-price={at}
            onClick={(event) => pick(event, at)}
          >
            <span class="price">{at === null ? tAs("no limit", "Market") : price(at)}</span>
            {view.books.map((book) => (
              <Lane
                key={book.venue}
                book={book}
                at={at}
                flashes={here.filter(({ print }) => print.venue === book.venue)}
                queue={{ scale: shown.scale, mine, nameOf }}
              />
            ))}
          </div>
        );
      })}
      {held && <span class="held">{t("Prices are held still under the pointer")}</span>}
    </div>
  );
}

interface LaneProps {
  book: BookView;
  at: Price | null;
  flashes: Flash[];
  queue: { scale: number; mine: ReadonlySet<number>; nameOf: Props["nameOf"] };
}

function Lane({ book, at, flashes, queue }: LaneProps) {
  const sides: [Side, Row[]][] = [
    ["buy", book.bids],
    ["sell", book.asks],
  ];
  const present = sides.flatMap(([side, rows]) => {
    const index = rows.findIndex((row) => row.price === at);
    return index < 0 ? [] : [{ side, row: rows[index] as Row, best: index === 0 }];
  });
  const opens = at !== null && at === book.auction?.price;
  return (
    <div class={`lane ${opens ? "opens" : ""}`} data-venue={book.venue}>
      {(present.length ? present : [{ side: undefined, row: undefined, best: false }]).map(
        ({ side, row, best }, index) => (
          // The same key whatever the side, so that a fill's animation outlives its queue.
          <div key={index} class={`half ${side ?? ""} ${best ? "best" : ""}`} data-side={side}>
            <span class="total">
              {row && (
                <>
                  <small>{side === "buy" ? t("Bid") : t("Ask")}</small> <span>{count(row.quantity)}</span>
                </>
              )}
            </span>
            <Queue row={row} side={side} flashes={index ? [] : flashes} {...queue} />
          </div>
        ),
      )}
    </div>
  );
}

/** A dark or ATX fill lies between two levels, and shows on the nearer. */
function nearest(levels: number[], wanted: number): number | undefined {
  if (wanted > (levels[0] ?? 0) || wanted < (levels.at(-1) ?? 0)) return undefined;
  return levels.reduce((best, level) => (Math.abs(level - wanted) < Math.abs(best - wanted) ? level : best));
}

function useLevelsThatFit(frame: { current: HTMLDivElement | null }) {
  const room = useSignal(12);
  useLayoutEffect(() => {
    const element = frame.current;
    if (!element) return;
    const measure = () => {
      const levelHeight = Number.parseFloat(getComputedStyle(element).fontSize) * 2;
      room.value = Math.floor(element.clientHeight / levelHeight);
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, [frame, room]);
  return room;
}
