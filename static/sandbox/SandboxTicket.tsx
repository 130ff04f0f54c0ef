/** The sandbox's next step, as any member or as the exchange itself. */

import { useSignal } from "@preact/signals";
import type { VenueView } from "../generated/types";
import { CROSSES, SIDES } from "../rules/labels";
import { advancedFields } from "../rules/orderFields";
import { t, tAs } from "../text/translate";
import { ignoreSecondTap } from "../ui/doubleTap";
import { type Choices, type FieldSpec, Fields, filledIn, OtherRefusal, type Refusal, useForm } from "../ui/forms";

export const MEMBERS = ["A", "B", "C", "D", "E", "F"];

const same = (names: string[]): Choices => names.map((name) => [name, name]);
export const member: FieldSpec = { name: "member", label: t("Member"), choices: same(MEMBERS), half: true };
export const side: FieldSpec = { name: "side", label: t("Side"), choices: Object.entries(SIDES), half: true };
export const quantity: FieldSpec = { name: "quantity", label: t("Quantity"), kind: "whole", half: true };
export const price: FieldSpec = { name: "price", label: t("Price"), kind: "decimal", half: true };

function actions(open: string[], { rules }: VenueView): Record<string, [label: string, fields: FieldSpec[]]> {
  const id: FieldSpec = { name: "id", label: t("Order"), choices: same(open) };
  const quote = (name: string, label: string): FieldSpec => ({ name, label, kind: "decimal", half: true });
  const rulings: Choices = [
    ["true", t("Let it go on")],
    ["false", t("Cancel it")],
  ];
  const stages: Choices = [
    ["imbalance", t("Publish the imbalance")],
    ["freeze", t("Begin the freeze")],
  ];
  return {
    order: [t("New order"), [member, side, quantity, { ...price, placeholder: tAs("no limit", "Market") }]],
    ...(open.length > 0 && {
      amend: [
        t("Amend an order"),
        [id, ...[quantity, price].map((field) => ({ ...field, placeholder: t("Unchanged") }))],
      ],
      cancel: [t("Cancel an order"), [id]],
    }),
    cross: [
      t("Cross"),
      [
        member,
        {
          name: "kind",
          label: t("Kind"),
          choices: Object.entries(CROSSES).filter(([kind]) => kind !== "bypass"),
          half: true,
        },
        quantity,
        price,
      ],
    ],
    ...(rules.atx && { intent: [t("ATX intent"), [member, side, quantity]] }),
    away: [t("Quote of other markets"), [quote("bid", tAs("a quote", "Bid")), quote("ask", tAs("a quote", "Ask"))]],
    halt: [t("Halt, for an auction"), []],
    open: [t("Open"), [{ name: "force", label: t("Even if guaranteed orders go unfilled"), kind: "check" }]],
    review: [t("Review a freeze"), [{ name: "allow", label: t("The held order"), choices: rulings }]],
    ...(rules.closing_auction && {
      closing: [t("Next stage of the close"), [{ name: "stage", label: t("Stage"), choices: stages }]],
      close: [t("Hold the closing auction"), []],
    }),
    next_day: [t("Next day"), []],
  };
}

interface Props {
  venues: VenueView[];
  open: string[];
  /** Every id that the steps have used. */
  used: unknown[];
  onStep: (step: Record<string, unknown>) => Promise<Refusal | null>;
}

export function SandboxTicket({ venues, open, used, onStep }: Props) {
  const form = useForm({ quantity: "500", price: "10.00" });
  const unfolded = useSignal(false);
  const venue = venues.find(({ name }) => name === form.values.value.venue) ?? (venues[0] as VenueView);
  const offered = actions(open, venue);
  const kind: FieldSpec = {
    name: "action",
    label: t("Next step"),
    choices: Object.entries(offered).map(([name, [label]]) => [name, label]),
  };
  const action = String(filledIn(form, [kind]).action);
  const own = offered[action]?.[1] ?? [];
  const enters = own.includes(member);
  const where: FieldSpec[] =
    enters && venues.length > 1
      ? [{ name: "venue", label: t("Venue"), choices: same(venues.map(({ name }) => name)) }]
      : [];
  const fields = [kind, ...where, ...own];
  const advanced =
    action === "order" ? advancedFields(venue.rules, form.values.value, true).flatMap(([, group]) => group) : [];
  const chosen = Object.keys(filledIn(form, advanced)).length;

  async function submit(event: Event) {
    event.preventDefault();
    const { action: _, ...values } = filledIn(form, [...fields, ...advanced]);
    ignoreSecondTap();
    if (action === "amend" && !(values.quantity || values.price)) {
      form.refusal.value = { why: t("Enter a new quantity or a new price."), field: "price" };
      return;
    }
    let number = 1;
    while (used.includes(`${values.member}${number}`)) number++;
    const step = {
      ...(action !== "order" && { action }),
      ...(enters && { id: `${values.member}${number}` }),
      ...values,
    };
    form.refusal.value = null;
    const refusal = await onStep(step);
    form.refusal.value = refusal;
    if (advanced.some(({ name }) => name === refusal?.field)) unfolded.value = true;
    if (!refusal) {
      const kept = Object.entries(form.values.value).filter(([name]) => !advanced.some((field) => field.name === name));
      form.values.value = Object.fromEntries(kept);
    }
  }

  return (
    <form class="command" aria-label={t("Next step")} onSubmit={submit}>
      <Fields form={form} fields={fields} />
      <OtherRefusal form={form} fields={unfolded.value ? [...fields, ...advanced] : fields} />
      <button type="submit" class="primary">
        {t("Send")}
      </button>
      {advanced.length > 0 && (
        <details open={unfolded.value} onToggle={(event) => (unfolded.value = event.currentTarget.open)}>
          <summary>
            {t("Advanced")}
            {chosen > 0 && <span class="tally">{chosen}</span>}
          </summary>
          <Fields form={form} fields={advanced} />
        </details>
      )}
    </form>
  );
}
