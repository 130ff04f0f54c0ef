import { useSignal } from "@preact/signals";
import { randomName } from "../api/randomName";
import { page } from "../api/seat";
import { Preview } from "../explanations/Explanations";
import type { Order, Side, VenueView } from "../generated/types";
import { send } from "../live/socket";
import { symbol, symbolName } from "../live/state";
import { SIDES } from "../rules/labels";
import { advancedFields } from "../rules/orderFields";
import { t, tAs, tn } from "../text/translate";
import { Confirm } from "../ui/Confirm";
import { type FieldSpec, Fields, filledIn, OtherRefusal, setValue } from "../ui/forms";
import { draft } from "./draft";
import { warningsAbout } from "./warnings";

/** `sender` holds the venue and, for an instructor, the member to trade as. */
export function OrderTicket({ venue, sender }: { venue: VenueView; sender: object }) {
  const busy = useSignal(false);
  const warnings = useSignal<string[]>([]);
  const outcome = useSignal({ symbol: "", text: "" });
  const unfolded = useSignal(false);
  const previewing = useSignal(false);

  const values = draft.values.value;
  const side = values.side as Side;
  const basics: FieldSpec[] = [
    { name: "quantity", label: t("Quantity"), kind: "whole" },
    { name: "price", label: t("Price"), kind: "decimal", placeholder: tAs("no limit", "Market") },
  ];
  const groups = advancedFields(venue.rules, values, page.instructor);
  const advanced = groups.flatMap(([, fields]) => fields);
  const chosen = filledIn(draft, advanced);
  const terms = { ...filledIn(draft, basics), ...chosen, side };

  async function place() {
    busy.value = true;
    const answer = await send({ action: "order", id: randomName(), symbol: symbolName.value, ...sender, ...terms });
    busy.value = false;
    draft.refusal.value = answer.ok ? null : answer;
    const order = answer.ok ? answer.order : null;
    outcome.value = { symbol: order?.symbol ?? "", text: order ? outcomeOf(order) : "" };
    if (!answer.ok && advanced.some(({ name }) => name === answer.field)) unfolded.value = true;
  }

  function submit(event?: Event) {
    event?.preventDefault();
    previewing.value = false;
    if (busy.value || !symbol.value) return;
    warnings.value = warningsAbout(terms, symbol.value);
    if (!warnings.value.length) void place();
  }

  const atMarket = !("price" in terms || chosen.stop || chosen.peg);
  const label = `${SIDES[side]} ${values.quantity ?? ""} ${symbolName.value}${atMarket ? ` ${t("at market")}` : ""}`;
  const clear = () => (draft.values.value = { ...filledIn(draft, basics), side });
  return (
    <form class="ticket" aria-label={t("Order ticket")} onSubmit={submit}>
      <fieldset class="sides">
        <legend class="unseen">{t("Side")}</legend>
        {(["buy", "sell"] as const).map((one) => (
          <label key={one} class={one}>
            <input type="radio" name="side" checked={side === one} onChange={() => setValue(draft, "side", one)} />
            {SIDES[one]}
          </label>
        ))}
      </fieldset>
      <Fields form={draft} fields={basics.map((field) => ({ ...field, half: true }))} />
      <OtherRefusal form={draft} fields={[...basics, ...advanced]} />
      <button type="submit" class={`send ${side}`} aria-busy={busy.value}>
        {label}
      </button>
      <output class="outcome">{outcome.value.symbol === symbolName.value && outcome.value.text}</output>
      <button type="button" class="plain preview" onClick={() => (previewing.value = true)}>
        {t("Preview")}
      </button>
      <details open={unfolded.value} onToggle={(event) => (unfolded.value = event.currentTarget.open)}>
        <summary>
          {t("Advanced")}
          {Object.keys(chosen).length > 0 && <span class="tally">{Object.keys(chosen).length}</span>}
        </summary>
        {groups.map(([title, fields]) => (
          <fieldset key={title}>
            <legend>{title}</legend>
            <Fields form={draft} fields={fields} />
          </fieldset>
        ))}
        <button type="button" onClick={clear}>
          {t("Clear these")}
        </button>
      </details>
      {previewing.value && (
        <Preview
          title={label}
          order={{ symbol: symbolName.value, ...sender, ...terms }}
          onSend={() => submit()}
          onClose={() => (previewing.value = false)}
        />
      )}
      {warnings.value.length > 0 && (
        <Confirm
          title={`${label}?`}
          lines={warnings.value}
          button={t("Send it anyway")}
          onConfirm={place}
          onClose={() => (warnings.value = [])}
        />
      )}
    </form>
  );
}

function outcomeOf(order: Order): string {
  if (order.state === "in_flight") return t("In the speed bump.");
  if (order.state === "stop") return t("Waiting for its trigger.");
  if (order.state === "held") return t("Held for review.");
  const { filled, open } = order;
  if (order.status === "filled") return t("Filled.");
  if (order.status === "cancelled") return t("{filled} filled; the rest was cancelled.", { filled });
  return filled
    ? tn("{filled} filled; {count} waits in the book.", "{filled} filled; {count} wait in the book.", open, { filled })
    : t("In the book.");
}
