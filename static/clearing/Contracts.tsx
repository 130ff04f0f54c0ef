/** Options and futures: their terms, who holds them, and what the instructor can do about them. */

import { page } from "../api/seat";
import type { Clearing, Series } from "../generated/types";
import { direction, units } from "../text/amounts";
import { count, day, money, signedCount } from "../text/format";
import { t, tAs } from "../text/translate";
import type { Choices, FieldSpec, Values } from "../ui/forms";
import { KINDS, METHODS } from "./actionFields";
import { Card, History, Table } from "./Card";
import { Instruction } from "./Instruction";
import { cents } from "./Netting";
import { choicesOf, listedSymbols, nameOf } from "./state";

const EVENTS = ["series_listed", "granted", "exercised", "assigned", "series_expired", "contract_adjusted"];
const HOUSE = "CLEARING";
const EVERYONE = "*";
const CONTRACTS: FieldSpec = { name: "contracts", label: t("Contracts"), kind: "whole", half: true };

function seriesField(series: Series[]): FieldSpec {
  return { name: "series", label: t("Series"), choices: choicesOf(series.map((one) => one.series)) };
}

export function Contracts({ view }: { view: Clearing }) {
  const live = view.series.filter(({ expired }) => !expired);
  const exercisable = live.filter(
    ({ terms, positions }) => terms.kind !== "future" && (positions[view.account] ?? 0) > 0,
  );
  return (
    <div class={page.instructor || exercisable.length ? "desk" : ""}>
      <div class="pile">
        <Card
          title={t("Series")}
          help={t("Contracts are handed out, not traded. They count toward profit once delivered.")}
        >
          {live.map((series) => (
            <SeriesTerms key={series.series} series={series} account={view.account} />
          ))}
          {!live.length && <p class="empty">{t("No option or future is listed.")}</p>}
        </Card>
        <History view={view} events={EVENTS} />
      </div>
      <div class="pile aside">
        {exercisable.length > 0 && (
          <Card title={t("Exercise")} help={t("A writer is assigned at once, and the shares settle like a trade.")}>
            <Instruction
              fields={[seriesField(exercisable), CONTRACTS]}
              button={tAs("button", "Exercise")}
              command={(values) => ({ action: "exercise", ...values })}
              warning={(values) =>
                exercisable.some(({ series, value }) => series === values.series && units(value) < 0)
                  ? t("This option is out of the money: exercising it loses money at the last price.")
                  : null
              }
            />
          </Card>
        )}
        {page.instructor && live.length > 0 && <HandOut view={view} live={live} />}
        {page.instructor && <NewSeries view={view} />}
        {page.instructor && <Committee view={view} live={live} />}
      </div>
    </div>
  );
}

function SeriesTerms({ series, account }: { series: Series; account: string }) {
  const { terms, positions } = series;
  const facts = [
    [terms.kind === "future" ? t("Agreed price") : t("Strike"), money(terms.strike)],
    [t("Multiplier"), count(terms.multiplier)],
    [t("Deliverable"), series.deliverable],
    [t("Open interest"), count(series.open_interest)],
    ...(page.instructor ? [] : [[t("Your contracts"), signedCount(positions[account] ?? 0)]]),
  ];
  return (
    <article class="series">
      <header>
        <h3>{series.series}</h3>
        <span class="status">{KINDS.find(([kind]) => kind === terms.kind)?.[1]}</span>
        <span class="help">
          {series.expires ? t("Last day {date}", { date: day(series.expires) }) : t("No expiry")}
        </span>
      </header>
      <dl class="figures">
        {facts.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
        <div>
          <dt>{t("One long, if delivered now")}</dt>
          <dd class={direction(units(series.value))}>{cents(series.value)}</dd>
        </div>
      </dl>
      {page.instructor && series.open_interest > 0 && (
        <details>
          <summary>{t("Positions")}</summary>
          <Table words={[t("Account")]} numbers={[t("Contracts")]}>
            {Object.entries(positions).map(([holder, contracts]) => (
              <tr key={holder}>
                <th scope="row">{nameOf(holder)}</th>
                <td class="number">{signedCount(contracts)}</td>
              </tr>
            ))}
          </Table>
        </details>
      )}
    </article>
  );
}

function NewSeries({ view }: { view: Clearing }) {
  const fields = ({ kind }: Values): FieldSpec[] => [
    { name: "symbol", label: t("Symbol"), choices: listedSymbols(view), half: true },
    { name: "kind", label: t("Kind"), choices: KINDS, half: true },
    kind === "future"
      ? { name: "price", label: t("Agreed price"), kind: "decimal", half: true, placeholder: t("Last price") }
      : { name: "strike", label: t("Strike"), kind: "decimal", half: true },
    { name: "expires", label: t("Last day"), kind: "date", half: true },
    { name: "series", label: t("Name"), placeholder: t("Made from the terms") },
  ];
  const named = ({ symbol, kind, strike, expires }: Values) =>
    [symbol, kind, strike, expires].filter(Boolean).join(" ");
  return (
    <Card title={t("List a series")}>
      <Instruction
        fields={fields}
        button={t("List it")}
        command={(values) => ({ action: "series", series: named(values), ...values })}
      />
    </Card>
  );
}

function HandOut({ view, live }: { view: Clearing; live: Series[] }) {
  const people = Object.entries(view.names).filter(([account]) => account !== HOUSE);
  const everyone: Choices = [[EVERYONE, t("Every student")]];
  const house: Choices = [[HOUSE, nameOf(HOUSE)]];
  function grants({ long, short, ...terms }: Values): object[] {
    const each = (side: Values[string] | undefined) => (side === EVERYONE ? view.students : [side]);
    const pairs = long === short ? [] : each(long).flatMap((one) => each(short).map((other) => [one, other]));
    const distinct = pairs.filter(([one, other]) => one !== other);
    return (distinct.length ? distinct : [[HOUSE, HOUSE]]).map(([one, other]) => ({
      action: "grant",
      ...terms,
      long: one,
      short: other,
    }));
  }
  const toAll = view.students.length ? everyone : [];
  return (
    <Card title={t("Hand out contracts")}>
      <Instruction
        fields={[
          seriesField(live),
          { name: "long", label: t("Long"), choices: [...toAll, ...house, ...people], half: true },
          { name: "short", label: t("Short"), choices: [...house, ...toAll, ...people], half: true },
          CONTRACTS,
          {
            name: "premium",
            label: t("Premium a share"),
            kind: "decimal",
            half: true,
            placeholder: tAs("no premium", "None"),
          },
        ]}
        button={t("Hand out")}
        command={grants}
      />
    </Card>
  );
}

function Committee({ view, live }: { view: Clearing; live: Series[] }) {
  function fields(values: Values): FieldSpec[] {
    const { terms, open_interest } = live.find(({ series }) => series === values.series) ?? (live[0] as Series);
    const term = (name: string, label: string, kind: "whole" | "decimal", now: string | number): FieldSpec => ({
      name,
      label,
      kind,
      half: true,
      placeholder: String(now),
    });
    return [
      seriesField(live),
      term("strike", terms.kind === "future" ? t("Agreed price") : t("Strike"), "decimal", terms.strike),
      term("multiplier", t("Multiplier"), "whole", terms.multiplier),
      term("shares", t("Shares delivered"), "whole", terms.shares),
      term("cash", t("Cash delivered"), "decimal", terms.cash),
      term("contracts", t("Open interest"), "whole", open_interest),
    ];
  }
  return (
    <Card title={t("Adjustment committee")}>
      <Instruction
        fields={[{ name: "adjustment_rules", label: t("Adjust contracts by"), choices: METHODS }]}
        initial={{ adjustment_rules: view.adjustment_rules }}
        button={t("Save")}
        command={(values) => ({ action: "clearing", ...values })}
      />
      {live.length > 0 && (
        <details>
          <summary>{t("Override a series' terms")}</summary>
          <Instruction fields={fields} button={t("Override")} command={(values) => ({ action: "adjust", ...values })} />
        </details>
      )}
    </Card>
  );
}
