import type { ComponentChildren } from "preact";
import { pageData } from "../api/pageData";
import type { RuleSet, TeachingPage, VenueView } from "../generated/types";
import { RULE_SETS, rulesName } from "../rules/labels";
import { RuleBuilder } from "../rules/RuleBuilder";
import { valuesOf } from "../rules/switches";
import { t } from "../text/translate";
import type { Form, Values } from "../ui/forms";

interface Props {
  label: string;
  /** The switches as they are being edited, and the rules that the server last made of them. */
  form: Form;
  venue: VenueView;
  children?: ComponentChildren;
}

export function namedRules(name: string): Values {
  return valuesOf(pageData<TeachingPage>().rule_sets[name] as RuleSet);
}

/** A named rule set, and any switch of it. */
export function RulePicker({ label, form, venue, children }: Props) {
  return (
    <div class="rule-picker">
      <select
        aria-label={label}
        value={venue.changed.length ? "" : venue.base}
        onChange={(event) => (form.values.value = namedRules(event.currentTarget.value))}
      >
        {venue.changed.length > 0 && (
          <option value="" disabled>
            {rulesName(venue)}
          </option>
        )}
        {Object.entries(RULE_SETS).map(([name, text]) => (
          <option key={name} value={name}>
            {t("{name} rules", { name: text })}
          </option>
        ))}
      </select>
      {children}
      <details>
        <summary>
          {t("Switches")}
          {venue.changed.length > 0 && <span class="tally">{venue.changed.length}</span>}
        </summary>
        <RuleBuilder form={form} />
      </details>
    </div>
  );
}

export function OpenFile({ onOpen }: { onOpen: (file: File) => void }) {
  function open({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    if (input.files?.[0]) onOpen(input.files[0]);
    input.value = "";
  }
  return (
    <label class="button open-file">
      {t("Open a file")}
      <input type="file" class="unseen" accept=".yaml,.yml,.csv,.tsv,.txt,.xlsx,.zip,.gz" onChange={open} />
    </label>
  );
}
