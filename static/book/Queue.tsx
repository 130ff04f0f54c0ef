/** One price's orders, front of the queue first, with the fills that have just left it. */

import { useContext } from "preact/hooks";
import type { Row, Side, Slot } from "../generated/types";
import { RULES } from "../rules/labels";
import { count, ordinal, price } from "../text/format";
import { t } from "../text/translate";
import { type Flash, MOST_TURNS, TURN_MS } from "./flashes";
import { Members, memberClass, memberLabel } from "./MemberTag";

interface Props {
  row?: Row;
  side?: Side;
  flashes: Flash[];
  /** The shares that would fill the whole width. */
  scale: number;
  mine: ReadonlySet<number>;
  /** What to call an order beside its member, such as its id in a scenario. */
  nameOf?: (slot: Slot) => string | undefined;
}

export function placeOf(row: Row, stamp: number): string | null {
  const index = row.slots.findIndex((slot) => slot.stamp === stamp);
  if (index < 0) return null;
  const ahead = row.slots.slice(0, index).reduce((sum, { quantity }) => sum + quantity, 0);
  const place = ordinal(index + 1);
  return ahead ? t("{place}, {ahead} ahead", { place, ahead }) : t("{place} in line", { place });
}

export function Queue({ row, side, flashes, scale, mine, nameOf }: Props) {
  const members = useContext(Members);
  const slots = row?.slots ?? [];
  const width = (quantity: number) => ({ flexBasis: `${Math.min((100 * quantity) / scale, 100)}%` });
  // A fill is drawn just before its order's remainder. A fill of a hidden order is placed by its allocation step.
  const placed = [
    ...flashes.map((flash) => ({
      flash,
      at: (flash.print.stamp ?? (flash.print.rule === "participation" ? 0 : Infinity)) - 0.5,
    })),
    ...slots.map((slot) => ({ slot, at: slot.stamp })),
  ].sort((a, b) => (a.at === b.at ? 0 : a.at - b.at));
  const crowded = flashes.length > 2 && flashes[0]?.born === undefined;
  const own = slots.find(({ stamp }) => mine.has(stamp));

  return (
    <div class={`queue ${side ?? ""}`} data-side={side}>
      {placed.map((item) => {
        if ("flash" in item)
          return (
            <Fill
              key={`f${item.flash.print.number}`}
              flash={item.flash}
              brief={crowded && item.flash !== flashes.at(-1)}
              style={width(item.flash.print.quantity)}
            />
          );
        const { slot } = item;
        const label = mine.has(slot.stamp) ? t("You") : (nameOf?.(slot) ?? memberLabel(slot.member));
        const hiddenLimit = slot.limit && slot.limit !== row?.price ? ` @${price(slot.limit)}` : "";
        return (
          <span
            key={slot.stamp}
            class={`order ${memberClass(slot.member, members)} ${mine.has(slot.stamp) ? "mine" : ""} ${slot.anonymous ? "unmasked" : ""}`}
            style={width(slot.quantity)}
            title={`${label} ${count(slot.quantity)}${slot.anonymous ? ` (${t("anonymous")})` : ""}`}
            data-stamp={slot.stamp}
          >
            <b>{label}</b> <span>{count(slot.quantity) + hiddenLimit}</span>
            {slot.reserve ? <i class="reserve"> +{count(slot.reserve)}</i> : null}
          </span>
        );
      })}
      {row && row.count > slots.length && <span class="more">+{count(row.count - slots.length)}</span>}
      {row && own && <span class="place">{placeOf(row, own.stamp)}</span>}
    </div>
  );
}

function Fill({ flash, brief, style }: { flash: Flash; brief: boolean; style: object }) {
  const { print, turn, turns, born, marked } = flash;
  const resting = print.incoming === "buy" ? print.seller : print.buyer;
  const delay = born === undefined ? {} : { animationDelay: `${(Math.min(turn, MOST_TURNS) - 1) * TURN_MS}ms` };
  return (
    <span
      class={`fill rule-${print.rule} ${born === undefined ? "still" : ""} ${marked ? "marked" : ""}`}
      style={{ ...style, ...delay }}
    >
      {turns > 1 && <span class="turn">{turn}</span>}
      {!brief && <b>{RULES[print.rule]}</b>} {count(print.quantity)}
      {print.incoming && <small> {memberLabel(resting)}</small>}
    </span>
  );
}
