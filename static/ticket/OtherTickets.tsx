/** Tickets for what is not an order: crosses, ATX intents and wide distributions. */

import { randomName } from "../api/randomName";
import type { VenueView } from "../generated/types";
import { CommandForm } from "../live/CommandForm";
import { header, symbolName } from "../live/state";
import { CROSSES, SIDES } from "../rules/labels";
import { t } from "../text/translate";
import type { Choices, FieldSpec } from "../ui/forms";
import { Fields, filledIn, useForm } from "../ui/forms";
import { WithTerms } from "../ui/Term";

interface Props {
  venue: VenueView;
  sender: object;
}

const QUANTITY: FieldSpec = { name: "quantity", label: t("Quantity"), kind: "whole", half: true };
const PRICE: FieldSpec = { name: "price", label: t("Price"), kind: "decimal", half: true };
const SIDE: FieldSpec = { name: "side", label: t("Side"), choices: Object.entries(SIDES), half: true };

const CROSS_HELP: Record<string, string> = {
  intentional: t("At or inside the quote. On TSX, your member's booked orders at that price fill first."),
  internal: t("Between accounts of one manager: at or inside the quote, with no interference."),
  contingent: t("Depends on a trade in a related symbol. At or inside the quote; sets no last sale."),
  basis: t("Priced from derivatives: any price, and no last sale."),
  vwap: t("At an average price: any price, and no last sale."),
  special_session: t("Only after the close, at the last sale."),
  designated: t("A block that may print up to 5% or ten ticks outside the quote."),
};

const addressed = (action: string, sender: object) => ({
  action,
  id: randomName(),
  symbol: symbolName.value,
  ...sender,
});

export function CrossTicket({ venue: { rules }, sender }: Props) {
  const kindForm = useForm();
  const leg = useForm();
  const kinds = Object.keys(CROSS_HELP).filter(
    (kind) =>
      (kind !== "special_session" || rules.special_session_crosses) &&
      (kind !== "designated" || rules.designated_trades),
  );
  const kindField: FieldSpec = {
    name: "kind",
    label: t("Kind"),
    choices: kinds.map((kind) => [kind, CROSSES[kind] ?? kind]),
  };
  const kind = String(filledIn(kindForm, [kindField]).kind);
  const others = (header.value?.symbols ?? []).filter((name) => name !== symbolName.value);
  const symbols: Choices = [["", t("None")], ...others.map((name): [string, string] => [name, name])];
  const legFields: FieldSpec[] = [
    { name: "symbol", label: t("Related symbol"), choices: symbols, half: true },
    SIDE,
    QUANTITY,
    PRICE,
  ];
  const related = kind === "contingent" ? filledIn(leg, legFields) : {};
  const fields: FieldSpec[] = [
    QUANTITY,
    PRICE,
    {
      name: "anonymous",
      label: t("Anonymous"),
      kind: "check",
      help: t("Hides your member, and meets no interference."),
    },
  ];
  if (rules.bypass) {
    fields.push({
      name: "bypass",
      label: t("Bypass"),
      kind: "check",
      help: t("Whole lots at any price; sets no last sale."),
    });
  }
  return (
    <div class="ticket">
      <p class="help">
        <WithTerms text={t("In a cross, your member is both buyer and seller.")} />
      </p>
      <Fields form={kindForm} fields={[{ ...kindField, help: CROSS_HELP[kind] }]} />
      {kind === "contingent" && (
        <fieldset>
          <legend>{t("The client's other leg")}</legend>
          <Fields form={leg} fields={legFields} />
        </fieldset>
      )}
      <CommandForm
        fields={fields}
        button={t("Print the cross")}
        command={(values) => ({
          ...addressed("cross", sender),
          ...values,
          kind,
          related: related.symbol ? related : undefined,
        })}
      />
    </div>
  );
}

export function IntentTicket({ sender }: Props) {
  const fields: FieldSpec[] = [
    SIDE,
    QUANTITY,
    {
      name: "min_spread",
      label: t("Minimum spread"),
      kind: "decimal",
      help: t("It matches only while the spread is this wide."),
    },
    {
      name: "min_volume",
      label: t("Minimum volume"),
      kind: "whole",
      help: t("And while this much is quoted on its own side."),
    },
    {
      name: "group",
      label: t("Priority group"),
      kind: "whole",
      help: t("Within your member, the lowest group matches first."),
    },
    { name: "active", label: t("Active"), kind: "check", help: t("Matches the intents that are already there.") },
  ];
  return (
    <div class="ticket">
      <p class="help">
        <WithTerms text={t("An intent waits unseen in ATX, and matches just inside the protected quote.")} />
      </p>
      <CommandForm
        fields={fields}
        button={t("Enter the intent")}
        command={(values) => ({ ...addressed("intent", sender), ...values })}
      />
    </div>
  );
}

export function DistributionTicket({ sender }: Props) {
  const fields: FieldSpec[] = [
    QUANTITY,
    PRICE,
    { name: "accounts", label: t("Client accounts"), kind: "whole", help: t("At least 25.") },
    {
      name: "largest",
      label: t("Shares to the largest account"),
      kind: "whole",
      help: t("At most half of the block."),
    },
  ];
  return (
    <div class="ticket">
      <p class="help">
        <WithTerms text={t("Places a block of $25,000,000 or more off the exchange, after the bids in the book.")} />
      </p>
      <CommandForm
        fields={fields}
        button={t("Distribute")}
        command={(values) => ({ ...addressed("distribution", sender), ...values })}
      />
    </div>
  );
}
