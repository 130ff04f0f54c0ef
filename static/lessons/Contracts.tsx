/** The terms of a symbol's options and futures, before a step and after it. */

import type { ContractSheet, SeriesTerms } from "../generated/types";
import { count, money } from "../text/format";
import { t, tn } from "../text/translate";
import { WithTerms } from "../ui/Term";

const KINDS = { call: t("Call"), put: t("Put"), future: t("Future") };

const LINES: [label: (series: SeriesTerms) => string, figure: (series: SeriesTerms) => string][] = [
  [() => t("Contracts"), ({ contracts }) => count(contracts)],
  [({ kind }) => (kind === "future" ? t("Price") : t("Strike")), ({ strike }) => money(strike)],
  [() => t("Each one delivers"), deliverable],
  [() => t("In return for"), ({ cost }) => money(cost)],
  [
    ({ kind }) => (kind === "future" ? t("Gain on delivery") : t("Gain from exercising them all")),
    ({ value }) => money(value),
  ],
];

function deliverable({ delivers, cash }: SeriesTerms): string {
  const blocks = Object.entries(delivers).map(([symbol, shares]) =>
    tn("{count} share of {symbol}", "{count} shares of {symbol}", shares, { symbol }),
  );
  return [...blocks, ...(Number(cash) ? [money(cash)] : [])].join(" + ");
}

const method = ({ adjustment_rules }: ContractSheet) =>
  adjustment_rules === "cdcc-2007" ? t("The 2007 method") : t("Before 2007");

/** `after` is left out until the step has been played, since it holds the answer. */
export function Contracts({ before, after }: { before: ContractSheet; after?: ContractSheet }) {
  return (
    <section class="panel contract-sheet" aria-label={t("Contracts")}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div class="scrolls" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th scope="col">{before.symbol}</th>
              <th scope="col">{t("Before")}</th>
              <th scope="col">{t("After")}</th>
            </tr>
          </thead>
          <tbody>
            <Change label={t("Adjust contracts by")} was={method(before)} now={after && method(after)} />
            <Change
              label={t("Price of a share")}
              was={money(before.share_price)}
              now={after && money(after.share_price)}
            />
          </tbody>
          {before.series.map((series) => {
            const adjusted = after?.series.find(({ id }) => id === series.id);
            return (
              <tbody key={series.id}>
                <tr>
                  <th scope="rowgroup" colSpan={3}>
                    <WithTerms text={KINDS[series.kind]} /> {series.id}
                  </th>
                </tr>
                {LINES.map(([label, figure], index) => (
                  <Change
                    key={index}
                    label={label(series)}
                    was={figure(series)}
                    now={after && (adjusted ? figure(adjusted) : "–")}
                  />
                ))}
              </tbody>
            );
          })}
        </table>
      </div>
    </section>
  );
}

function Change({ label, was, now }: { label: string; was: string; now?: string }) {
  return (
    <tr>
      <th scope="row">
        <WithTerms text={label} />
      </th>
      <td>{was}</td>
      <td>{now && now !== was ? <mark>{now}</mark> : (now ?? "?")}</td>
    </tr>
  );
}
