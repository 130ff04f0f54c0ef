/** Slips of the finger that are worth a second look. These are no trading rules: the order may still be sent. */

import { roughly } from "../common/amounts";
import type { Values } from "../common/forms";
import { money, percent, t } from "../common/words";
import { mark } from "../market/state";
import type { SymbolView } from "../market/types";

const FAR = 0.05;
const FAR_TICKS = 5;
const LARGE_LOTS = 100;

export function doubtsAbout(values: Values, view: SymbolView): string[] {
  const doubts: string[] = [];
  const last = Number(mark(view));
  const limit = roughly(String(values.price ?? ""), "decimal");
  const away = Math.abs(limit - last);
  if (limit > 0 && away > last * FAR && away > FAR_TICKS * Number(view.tick)) {
    doubts.push(
      t("Its price is {far} away from the last price, {last}.", { far: percent(away / last), last: money(mark(view)) }),
    );
  }
  const quantity = roughly(String(values.quantity ?? ""));
  if (quantity >= LARGE_LOTS * view.lot) doubts.push(t("{quantity} shares is an unusually large order.", { quantity }));
  return doubts;
}
