/** The sandbox's rules and symbol. A change plays all the steps again. */

import { useSignalEffect } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { VenueView } from "../generated/types";
import { PARTICIPATION } from "../rules/labels";
import { rulesOf, valuesOf } from "../rules/switches";
import { t } from "../text/translate";
import { type FieldSpec, Fields, filledIn, OtherRefusal, type Refusal, useForm } from "../ui/forms";
import { RulePicker } from "./RulePicker";
import type { Scenario } from "./scenario";

const SYMBOL: FieldSpec[] = [
  { name: "previous_close", label: t("Previous close"), kind: "decimal", half: true },
  { name: "freeze_percent", label: t("Freeze at (%)"), kind: "decimal", half: true },
  { name: "mgf", label: t("MGF"), kind: "whole", half: true },
  { name: "participation", label: t("Participation"), choices: PARTICIPATION, half: true },
];

interface Props {
  scenario: Scenario;
  venues: VenueView[];
  onChange: (edit: (scenario: Scenario) => Scenario) => Promise<Refusal | null>;
}

export function SandboxSettings({ scenario, venues, onChange }: Props) {
  const venue = venues[0] as VenueView;
  const rules = useForm(valuesOf(venue.rules));
  const given = scenario.symbols?.[0] ?? {};
  const symbol = useForm(Object.fromEntries(SYMBOL.map(({ name }) => [name, String(given[name] ?? "")])));

  const sent = useRef(rules.values.peek());
  useSignalEffect(() => {
    if (rules.values.value === sent.current) return;
    sent.current = rules.values.value;
    const switches = rulesOf(sent.current);
    // Steps may name a file's venues, so those keep their names.
    const edit = (now: Scenario): Scenario => {
      const [first = "MAIN"] = Object.keys(now.venues ?? {});
      return { ...now, rules: undefined, venues: { ...now.venues, [first]: switches } };
    };
    void onChange(edit).then((refusal) => (rules.refusal.value = refusal));
  });

  async function apply(event: Event) {
    event.preventDefault();
    const cleared = Object.fromEntries(SYMBOL.map(({ name }) => [name, undefined]));
    symbol.refusal.value = await onChange((now) => {
      const [first = { symbol: "XYZ" }, ...others] = now.symbols ?? [];
      return { ...now, symbols: [{ ...first, ...cleared, ...filledIn(symbol, SYMBOL) }, ...others] };
    });
  }

  return (
    <>
      <RulePicker label={t("Rule set")} form={rules} venue={venue} />
      <details>
        <summary>{t("The symbol")}</summary>
        <form class="command" onSubmit={apply}>
          <Fields form={symbol} fields={SYMBOL} />
          <OtherRefusal form={symbol} fields={SYMBOL} />
          <button type="submit">{t("Apply")}</button>
        </form>
      </details>
    </>
  );
}
