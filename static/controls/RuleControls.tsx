import { Tabs } from "../common/Tabs";
import { t } from "../common/words";
import { CommandForm } from "../market/CommandForm";
import { RULE_SETS, rulesName } from "../market/names";
import { header, venue, wantedVenue } from "../market/state";
import { rulesOf, SWITCHES, valuesOf } from "./switches";

export function RuleControls() {
  if (!(venue.value && header.value)) return null;
  const { name, rules, base } = venue.value;
  const ruleSet = { name: "rules", label: t("Rule set"), choices: Object.entries(RULE_SETS) };
  const venues = header.value.venues.map((one): [string, string] => [one.name, one.name]);
  return (
    <>
      {venues.length > 1 && (
        <div class="venue-choice">
          <Tabs label={t("Venue")} tabs={venues} chosen={name} onChoose={(one) => (wantedVenue.value = one)} />
        </div>
      )}
      <p class="help">
        {t("{venue}: {rules}. A change applies from the next order, and the journal records it.", {
          venue: name,
          rules: rulesName(venue.value),
        })}
      </p>
      <CommandForm
        key={name}
        fields={[ruleSet]}
        initial={{ rules: base }}
        button={t("Use this rule set")}
        command={(values) => ({ action: "rules", venue: name, ...values })}
      />
      <details>
        <summary>{t("Switches")}</summary>
        <CommandForm
          key={JSON.stringify([name, rules])}
          fields={SWITCHES}
          initial={valuesOf(rules)}
          button={t("Apply the switches")}
          command={(values) => ({ action: "rules", venue: name, rules: rulesOf(values) })}
        />
      </details>
      <details>
        <summary>{t("Add a venue")}</summary>
        <CommandForm
          fields={[
            { name: "venue", label: t("Name"), half: true },
            { ...ruleSet, label: t("Its rules"), half: true },
          ]}
          initial={{ venue: "ALPHA", rules: "alpha" }}
          button={t("Add the venue")}
          command={({ venue = "", rules }) => ({ action: "rules", venue: String(venue).toUpperCase() || " ", rules })}
          doubts={({ venue }) =>
            venues.some(([known]) => known === String(venue).toUpperCase())
              ? [t("This venue exists. Its rules will be replaced.")]
              : []
          }
        />
      </details>
    </>
  );
}
