import { direction, toCents } from "../text/amounts";
import { money } from "../text/format";

export function Profit({ amount }: { amount: number }) {
  return <span class={direction(amount)}>{`${amount > 0 ? "+" : ""}${money(toCents(amount))}`}</span>;
}
