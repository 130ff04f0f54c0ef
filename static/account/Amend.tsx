import type { Order } from "../generated/types";
import { CommandForm } from "../live/CommandForm";
import { symbols } from "../live/state";
import { parseTyped } from "../text/amounts";
import { t } from "../text/translate";
import { shortSaleWarning, warningsAbout } from "../ticket/warnings";
import { Dialog } from "../ui/Dialog";
import type { FieldSpec, Refusal, Values } from "../ui/forms";

/** The exchange takes a field that is left out as unchanged, so it would accept an erased one in silence. */
const ERASED: Record<string, string> = {
  quantity: t("Enter a quantity. To withdraw the order, cancel it."),
  price: t("Enter a price. To trade at market, cancel this order and send a new one."),
  stop: t("Enter a trigger. To do without one, cancel this order and send a new one."),
  display: t("Enter the shares to display. To display them all, cancel this order and send a new one."),
};

export function Amend({ order, onClose }: { order: Order; onClose: () => void }) {
  const fields: FieldSpec[] = [{ name: "quantity", label: t("Open quantity"), kind: "whole", half: true }];
  if (order.action === "order") fields.push({ name: "price", label: t("Price"), kind: "decimal", half: true });
  if (order.stop) fields.push({ name: "stop", label: t("Stop trigger"), kind: "decimal" });
  if (order.action === "order" && !order.dark)
    fields.push({ name: "display", label: t("Iceberg: shares displayed"), kind: "whole" });
  const initial: Values = {
    quantity: String(order.open),
    price: order.price ?? "",
    stop: order.stop ?? "",
    display: String(order.display ?? ""),
  };

  // Only what was edited is sent: the order may have been partly filled since this opened.
  function edited(values: Values): Values {
    const differs = ({ name, kind }: FieldSpec) =>
      name in values &&
      (!initial[name] ||
        parseTyped(String(values[name]), kind === "whole" ? kind : "decimal") !== Number(initial[name]));
    return Object.fromEntries(fields.filter(differs).map(({ name }) => [name, values[name] ?? ""]));
  }

  function check(values: Values): Refusal | null {
    const erased = fields.find(({ name }) => initial[name] && !(name in values))?.name;
    if (erased) return { field: erased, why: ERASED[erased] ?? "" };
    return Object.keys(edited(values)).length ? null : { why: t("You have changed nothing.") };
  }

  function warnings(values: Values): string[] {
    const view = symbols.value[order.symbol];
    const more = order.side === "sell" ? parseTyped(String(values.quantity)) - order.open : 0;
    return [...shortSaleWarning(more, order.symbol), ...(view ? warningsAbout(edited(values), view) : [])];
  }

  return (
    <Dialog title={t("Amend your {symbol} order", { symbol: order.symbol })} onClose={onClose}>
      <p class="help">
        {t("A new price or a larger displayed size goes to the back of the queue. Less keeps its place.")}
      </p>
      <CommandForm
        fields={fields}
        initial={initial}
        button={t("Amend")}
        command={(values) => ({ action: "amend", id: order.id, ...edited(values) })}
        check={check}
        warnings={warnings}
        onDone={onClose}
      />
    </Dialog>
  );
}
