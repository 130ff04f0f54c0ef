import { useContext } from "preact/hooks";
import { Members, memberClass, memberColour, memberLabel } from "../book/MemberTag";
import type { ExerciseOrder } from "../generated/types";
import { price } from "../text/format";
import { t } from "../text/translate";
import { type Allocating, mostFor, withShares } from "./allocation";

const MOST_DIGITS = 6;
const WAYS: Record<string, number> = { ArrowUp: 1, ArrowDown: -1 };

export function OrderTag({ order }: { order: ExerciseOrder }) {
  return (
    <span class={`tag ${memberClass(order.member)}`} style={memberColour(order.member, useContext(Members))}>
      {order.quantity === null ? memberLabel(order.member) : order.id}
    </span>
  );
}

export function summaryOf({ name, side, quantity, price: limit }: ExerciseOrder): string {
  if (quantity === null) return name;
  const terms = { quantity, price: price(limit) };
  if (side === "buy") return limit ? t("Buy {quantity} at {price}", terms) : t("Buy {quantity}, no limit", terms);
  return limit ? t("Sell {quantity} at {price}", terms) : t("Sell {quantity}, no limit", terms);
}

/** The arrow keys do what the buttons do, so Tab goes straight from one field to the next. */
export function SharesField({ order, question, allocation, onChange }: Allocating & { order: ExerciseOrder }) {
  const { id, name, step } = order;
  const shares = allocation[id] ?? 0;
  const over = shares > (order.quantity ?? Infinity);
  const most = Math.max(mostFor(question, allocation, order), shares);
  const stepped = (way: number) => step * (way > 0 ? Math.floor(shares / step) + 1 : Math.ceil(shares / step) - 1);
  const move = (way: number) => onChange(withShares(allocation, id, Math.min(stepped(way), most)));

  function type({ currentTarget: field }: { currentTarget: HTMLInputElement }) {
    // Anything but a whole number changes nothing, so that a pasted 1.5 does not become 15.
    const isWhole = /^\d*([\s,]\d{3})*$/.test(field.value.trim());
    const digits = isWhole ? field.value.replace(/\D/g, "").slice(0, MOST_DIGITS) : String(shares || "");
    if (digits !== field.value) field.value = digits;
    onChange(withShares(allocation, id, Number(digits)));
  }
  function press(event: KeyboardEvent) {
    const way = WAYS[event.key];
    if (!way) return;
    event.preventDefault();
    move(way);
  }
  return (
    <li class={shares ? "given" : ""}>
      <OrderTag order={order} />
      <span id={`about-${id}`}>
        <span class={order.quantity === null ? "" : order.side}>{summaryOf(order)}</span>{" "}
        <small>{order.terms.join(", ")}</small>{" "}
        {over && <small class="error">{t("That is more than its size.")}</small>}
      </span>
      <button type="button" tabIndex={-1} aria-label={t("Fewer for {name}", { name })} onClick={() => move(-1)}>
        −
      </button>
      <input
        inputMode="numeric"
        autocomplete="off"
        placeholder="0"
        value={shares || ""}
        aria-label={t("Shares for {name}", { name })}
        aria-describedby={`about-${id}`}
        aria-invalid={over || undefined}
        onInput={type}
        onKeyDown={press}
        onFocus={({ currentTarget }) => currentTarget.select()}
      />
      <button type="button" tabIndex={-1} aria-label={t("More for {name}", { name })} onClick={() => move(1)}>
        +
      </button>
    </li>
  );
}
