import { CROSSES, RULES } from "../rules/labels";

export function RuleBadge({ rule, kind }: { rule: string; kind?: string }) {
  return (
    <span class={`badge rule-${rule}`}>
      {RULES[rule] ?? rule}
      {kind && ` · ${CROSSES[kind] ?? kind}`}
    </span>
  );
}
