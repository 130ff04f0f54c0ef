import { CommandForm } from "../live/CommandForm";
import { header } from "../live/state";
import { t } from "../text/translate";
import type { FieldSpec, Values } from "../ui/forms";

const FIELDS: FieldSpec[] = [
  { name: "symbol", label: t("Ticker"), half: true, placeholder: "ACME" },
  { name: "previous_close", label: t("Starting price"), kind: "decimal", half: true },
  { name: "name", label: t("Company's name"), placeholder: t("Optional") },
  { name: "board_lot", label: t("Board lot"), kind: "whole", half: true, placeholder: t("By its price") },
  { name: "tick", label: t("Tick"), kind: "decimal", half: true, placeholder: t("By its price") },
];

const tickerIn = ({ symbol = "" }: Values) => String(symbol).trim().toUpperCase();

/** Lists a symbol on every venue of this market. */
export function ListSymbol() {
  const listed = (values: Values) => header.value?.symbols.find((name) => name.toUpperCase() === tickerIn(values));
  return (
    <CommandForm
      fields={FIELDS}
      initial={{ previous_close: "10" }}
      button={t("List the symbol")}
      clears
      command={(values) => ({ action: "list", settings: { ...values, symbol: listed(values) ?? tickerIn(values) } })}
      warnings={(values) =>
        listed(values)
          ? [t("{symbol} is listed already. All its settings will be replaced.", { symbol: tickerIn(values) })]
          : []
      }
    />
  );
}
