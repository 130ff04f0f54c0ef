/** One contract and one event, under both methods. The address holds the question, so that it can be shared. */

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { type ApiError, call } from "../api/request";
import type { Comparison, Outcome } from "../generated/types";
import { direction, units } from "../text/amounts";
import { count, money } from "../text/format";
import { t } from "../text/translate";
import { type FieldSpec, Fields, filledIn, OtherRefusal, useForm, type Values } from "../ui/forms";
import { actionFields, KINDS, METHODS } from "./actionFields";
import { Card, Table } from "./Card";
import { Payoff } from "./Payoff";

const TYPING_MS = 200;
const SPLIT: Values = {
  kind: "call",
  contracts: "100",
  strike: "40",
  close: "45",
  action: "split",
  new: "3",
  old: "2",
};
const EXAMPLES: [string, Values][] = [
  [t("3-for-2 split"), SPLIT],
  [t("2-for-1 split"), { ...SPLIT, new: "2", old: "1" }],
  [t("1-for-3 reverse split"), { ...SPLIT, strike: "4", close: "5", new: "1", old: "3" }],
  [t("Special dividend of 9%"), { ...SPLIT, close: "50", action: "dividend", amount: "4.50" }],
  [t("Spin-off"), { ...SPLIT, action: "spin_off", into: "KID", price: "12", new: "1", old: "4" }],
  [t("Cash merger"), { ...SPLIT, action: "cash_merger", amount: "48" }],
];

function askedInAddress(): Values {
  const asked: Values = Object.fromEntries(new URLSearchParams(location.search));
  return asked.action ? { ...asked, regular: asked.regular === "true" } : SPLIT;
}

export function Calculator() {
  const form = useForm(askedInAddress());
  const answer = useSignal<Comparison | null>(null);
  const values = form.values.value;
  const contract: FieldSpec[] = [
    { name: "kind", label: t("Kind"), choices: KINDS, half: true },
    { name: "contracts", label: t("Contracts"), kind: "whole", half: true },
    { name: "strike", label: values.kind === "future" ? t("Agreed price") : t("Strike"), kind: "decimal", half: true },
    { name: "close", label: t("XYZ's close"), kind: "decimal", half: true },
  ];
  const fields = [...contract, ...actionFields(values)];
  const query = new URLSearchParams(filledIn(form, fields) as Record<string, string>).toString();

  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(async () => {
      const [comparison, refusal] = await call<Comparison>(`/adjustments?${query}`).then(
        (found) => [found, null] as const,
        (error: ApiError) => [null, error] as const,
      );
      if (!wanted) return;
      form.refusal.value = refusal;
      answer.value = comparison;
      history.replaceState(null, "", `?${query}`);
    }, TYPING_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [query, values]);

  return (
    <div class="calculator">
      <div class="pile">
        <Card title={t("Contract and event")}>
          <Fields form={form} fields={fields} />
          <OtherRefusal form={form} fields={fields} />
        </Card>
        <Card title={t("Examples")}>
          <div class="buttons">
            {EXAMPLES.map(([name, example]) => (
              <button key={name} type="button" onClick={() => (form.values.value = { ...example })}>
                {name}
              </button>
            ))}
          </div>
        </Card>
      </div>
      {answer.value ? (
        <Methods comparison={answer.value} />
      ) : (
        <p class="empty">{form.refusal.value ? t("Complete the contract and the event to see both methods.") : ""}</p>
      )}
    </div>
  );
}

function Methods({ comparison }: { comparison: Comparison }) {
  const { event, close, adjusted_close, before, methods } = comparison;
  return (
    <div class="pile">
      <p class="why" role="status">
        <b>{event}</b>{" "}
        {t("A share that closed at {before} is now worth {after}.", {
          before: money(close),
          after: money(adjusted_close),
        })}
      </p>
      <div class="methods">
        {METHODS.map(([rules, title]) => {
          const after = methods[rules] as Outcome;
          return (
            <Card key={rules} title={title}>
              <BeforeAndAfter before={before} after={after} />
              <div class={`moved ${units(after.change) ? "marked" : ""}`}>
                <b>{after.told_rounding}</b>
                <span>{verdict(after)}</span>
              </div>
              <Payoff before={before} after={after} all={[before, ...Object.values(methods)]} close={close} />
              <p class="help">{after.why}</p>
            </Card>
          );
        })}
      </div>
    </div>
  );
}

function verdict({ change }: Outcome): string {
  const amount = money(change.replace("-", ""));
  if (!units(change)) return t("Delivery is worth to the holder what it was worth before.");
  return units(change) > 0
    ? t("In all, delivery is worth {amount} more to the holder.", { amount })
    : t("In all, delivery is worth {amount} less to the holder.", { amount });
}

function BeforeAndAfter({ before, after }: { before: Outcome; after: Outcome }) {
  const rows: [string, (outcome: Outcome) => string][] = [
    [t("Contracts"), ({ contracts }) => count(contracts)],
    [before.terms.kind === "future" ? t("Agreed price") : t("Strike"), ({ terms }) => money(terms.strike)],
    [t("Multiplier"), ({ terms }) => count(terms.multiplier)],
    [t("Deliverable"), ({ deliverable }) => deliverable],
  ];
  return (
    <Table words={[t("Term")]} numbers={[t("Before"), t("After")]}>
      {rows.map(([name, show]) => (
        <tr key={name}>
          <th scope="row">{name}</th>
          <td class="number">{show(before)}</td>
          <td class="number wraps">{show(after) === show(before) ? show(after) : <mark>{show(after)}</mark>}</td>
        </tr>
      ))}
      <tr>
        <th scope="row" class="wraps">
          {t("Gain on delivery")}
        </th>
        <td class="number">{money(before.value)}</td>
        <td class={`number ${direction(units(after.change))}`}>{money(after.value)}</td>
      </tr>
    </Table>
  );
}
