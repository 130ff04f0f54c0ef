/** Warnings about likely typing mistakes. They are not trading rules: the order can still be sent. */

import type { SymbolView } from "../generated/types";
import { markPrice } from "../live/state";
import { parseTyped } from "../text/amounts";
import { money, percent } from "../text/format";
import { t, tn } from "../text/translate";
import type { Values } from "../ui/forms";

const FAR = 0.05;
const FAR_TICKS = 5;
const LARGE_LOTS = 100;

export function warningsAbout(values: Values, view: SymbolView): string[] {
  const warnings: string[] = [];
  const last = Number(markPrice(view));
  const limit = parseTyped(String(values.price ?? ""), "decimal");
  const away = Math.abs(limit - last);
  if (limit > 0 && away > last * FAR && away > FAR_TICKS * Number(view.tick)) {
    warnings.push(
      t("Its price is {far} away from the last price, {last}.", {
        far: percent(away / last),
        last: money(markPrice(view)),
      }),
    );
  }
  const quantity = parseTyped(String(values.quantity ?? ""));
  if (quantity >= LARGE_LOTS * view.lot)
    warnings.push(
      tn("{count} share is an unusually large order.", "{count} shares is an unusually large order.", quantity),
    );
  return warnings;
}
