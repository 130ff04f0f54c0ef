/** The switches of a rule set as form fields, and back. */

import type { RuleSet } from "../generated/types";
import { t } from "../text/translate";
import type { FieldSpec, Values } from "../ui/forms";
import { RULE_LABELS } from "./labels";

export const SWITCHES: FieldSpec[] = [
  ...RULE_LABELS.switches,
  { name: "least_delay", label: t("Speed bump from (ms)"), kind: "whole", half: true },
  { name: "delay_ms", label: t("to (ms)"), kind: "whole", half: true },
];

export function valuesOf({ delay_ms, ...switches }: RuleSet): Values {
  const [least, most] = delay_ms.map(String) as [string, string];
  const asTyped = Object.entries(switches).map(([name, value]) => [
    name,
    typeof value === "number" ? String(value) : value,
  ]);
  return { ...Object.fromEntries(asTyped), least_delay: least, delay_ms: most };
}

/** Numbers go as they were typed, for the server to read. */
export function rulesOf({ least_delay, delay_ms, ...switches }: Values): object {
  const off = Object.fromEntries(SWITCHES.filter(({ kind }) => kind === "check").map(({ name }) => [name, false]));
  return { ...off, ...switches, delay_ms: [least_delay || 0, delay_ms || 0] };
}
