/** The switches of a rule set as form fields, and back. */

import type { RuleSet } from "../generated/types";
import { t } from "../text/translate";
import type { FieldSpec, Values } from "../ui/forms";
import { RULE_LABELS } from "./labels";

export const SWITCHES: FieldSpec[] = [
  ...RULE_LABELS.switches,
  { name: "lead_makers", label: t("Lead market makers"), help: t("Members and their percentages, as in A 40, B 10.") },
  { name: "least_delay", label: t("Speed bump from (ms)"), kind: "whole", half: true },
  { name: "delay_ms", label: t("to (ms)"), kind: "whole", half: true },
];

export function valuesOf({ delay_ms, lead_makers, ...switches }: RuleSet): Values {
  const [least, most] = delay_ms.map(String) as [string, string];
  const asTyped = Object.entries(switches).map(([name, value]) => [
    name,
    typeof value === "number" ? String(value) : (value ?? ""),
  ]);
  const leads = Object.entries(lead_makers).map(([member, percent]) => `${member} ${percent}`);
  return { ...Object.fromEntries(asTyped), lead_makers: leads.join(", "), least_delay: least, delay_ms: most };
}

/** Numbers go as they were typed, for the server to read. */
export function rulesOf({ least_delay, delay_ms, lead_makers, top_maximum, ...switches }: Values): object {
  const off = Object.fromEntries(SWITCHES.filter(({ kind }) => kind === "check").map(({ name }) => [name, false]));
  const leads = String(lead_makers ?? "")
    .split(/[,;]/)
    .map((pair) => pair.split(/[\s:=%]+/).filter(Boolean))
    .filter((words) => words.length > 0)
    .map(([member, ...percent]) => [member, percent.join(" ")]);
  return {
    ...off,
    ...switches,
    top_maximum: top_maximum || null,
    lead_makers: Object.fromEntries(leads),
    delay_ms: [least_delay || 0, delay_ms || 0],
  };
}
