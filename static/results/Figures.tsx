/** The figures of a round: a table of the class for an instructor, and a list of their own for a student. */

import type { ComponentChildren } from "preact";
import type { Figures } from "../generated/types";
import { toCents, units } from "../text/amounts";
import { count, money, percent } from "../text/format";
import { t } from "../text/translate";
import { Profit } from "../ui/Profit";

const amount = (text: string) => money(toCents(units(text)));
const COLUMNS: [string, (result: Figures) => ComponentChildren][] = [
  [
    t("Profit"),
    (result) => (
      <b>
        <Profit amount={units(result.profit)} />
      </b>
    ),
  ],
  [t("Realised"), (result) => amount(result.realised)],
  [t("Unrealised"), (result) => amount(result.unrealised)],
  [t("Fees"), (result) => amount(result.fees)],
  [t("Shares traded"), (result) => count(result.traded)],
  [t("Fill rate"), (result) => (result.ordered ? percent(result.filled / result.ordered) : "–")],
  [t("Cost against arrival"), (result) => amount(result.against_arrival)],
  [t("Cost against VWAP"), (result) => amount(result.against_vwap)],
  [t("Lessons"), (result) => (result.answers ? `${result.right_answers} / ${result.answers}` : "–")],
];

function shown(result: Figures, label: string, cell: (result: Figures) => ComponentChildren) {
  return result.present || label === t("Lessons") ? cell(result) : "–";
}

interface Props {
  students: Figures[];
  /** The account whose trades are on the chart. */
  followed: string | null;
  children: ComponentChildren;
}

export function ClassTable({ students, followed, children }: Props) {
  return (
    <section class="class-table" aria-label={t("The class's figures")}>
      <header class="heading">
        <h2>{t("The class's figures")}</h2>
        {children}
      </header>
      {students.length ? (
        <>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
          <div class="panel wide-table" tabIndex={0}>
            <table>
              <thead>
                <tr>
                  <th class="number">{t("Rank")}</th>
                  <th>{t("Name")}</th>
                  {COLUMNS.map(([label]) => (
                    <th key={label} class="number wraps">
                      {label}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {students.map((result) => (
                  <tr key={result.account} class={result.account === followed ? "mine" : ""}>
                    <td class="number">{result.rank ?? "–"}</td>
                    <th scope="row">
                      {result.name} <small>{result.member}</small>
                      {!result.present && <small class="absent">{t("Absent")}</small>}
                    </th>
                    {COLUMNS.map(([label, cell]) => (
                      <td key={label} class="number">
                        {shown(result, label, cell)}
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
          <Definitions />
        </>
      ) : (
        <p class="empty">{t("Nobody has joined yet.")}</p>
      )}
    </section>
  );
}

export function OwnFigures({ own }: { own: Figures }) {
  return (
    <section class="card own-figures" aria-label={t("Your figures")}>
      <h2>
        {t("Your figures")}{" "}
        <small>
          {own.name} · {own.member}
          {!own.present && ` · ${t("Absent")}`}
        </small>
      </h2>
      <dl>
        {own.rank !== null && (
          <div>
            <dt>{t("Rank")}</dt>
            <dd>{own.rank}</dd>
          </div>
        )}
        {COLUMNS.map(([label, cell]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{shown(own, label, cell)}</dd>
          </div>
        ))}
      </dl>
      <Definitions />
    </section>
  );
}

function Definitions() {
  return (
    <p class="footnote">
      {t(
        "Profit is after fees, with shares valued at the last sale. A cost is what the fills cost beyond the middle of the quote when each order was sent, or beyond the day's average price; less is better.",
      )}
    </p>
  );
}
