import { direction, toCents } from "./amounts";
import { money } from "./words";

export function Profit({ amount }: { amount: number }) {
  return <span class={direction(amount)}>{`${amount > 0 ? "+" : ""}${money(toCents(amount))}`}</span>;
}
