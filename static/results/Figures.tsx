/** The figures of a round: a table of the class for an instructor, and a list of their own for a student. */

import type { ComponentChildren } from "preact";
import type { Figures, Results, Team, TermName } from "../generated/types";
import { toCents, units } from "../text/amounts";
import { count, money, percent, price, signedCount } from "../text/format";
import { t, tn } from "../text/translate";
import { Profit } from "../ui/Profit";
import { Term } from "../ui/Term";

const amount = (text: string) => money(toCents(units(text)));
const strong = (text: string) => (
  <b>
    <Profit amount={units(text)} />
  </b>
);

interface Column {
  label: string;
  term: TermName;
  cell: (result: Figures) => ComponentChildren;
  /** A column that nobody has anything in is left out. */
  isUsed?: (result: Figures, results: Results) => boolean;
  /** Whether a student who was absent has this figure too. */
  forAbsent?: boolean;
}

const unlessZero = (label: string, name: "fines" | "dropped" | "luck" | "adjustment"): Column => ({
  label,
  term: name,
  cell: (result) => amount(result[name]),
  isUsed: (result) => units(result[name]) !== 0,
});

const COLUMNS: Column[] = [
  {
    label: t("Adjusted profit"),
    term: "adjusted_profit",
    cell: (result) => strong(result.adjusted),
    isUsed: (result) => result.adjusted !== result.profit,
  },
  { label: t("Profit"), term: "profit", cell: (result) => strong(result.profit) },
  unlessZero(t("Fines"), "fines"),
  unlessZero(t("Gains dropped"), "dropped"),
  unlessZero(t("Luck of the role"), "luck"),
  unlessZero(t("Adjustment"), "adjustment"),
  {
    label: t("Average rank"),
    term: "average_rank",
    cell: (result) => (result.average_rank === null ? "–" : price(result.average_rank.toFixed(2))),
    isUsed: (result, results) => results.ranked_rounds > 1 && result.average_rank !== null,
    forAbsent: true,
  },
  {
    label: t("Final position"),
    term: "position",
    cell: ({ shares }) => {
      const lines = Object.entries(shares).map(([symbol, held]) => (
        <div key={symbol}>{`${signedCount(held)} ${symbol}`}</div>
      ));
      return lines.length ? lines : "0";
    },
  },
  { label: t("Realised"), term: "realised", cell: (result) => amount(result.realised) },
  { label: t("Unrealised"), term: "unrealised", cell: (result) => amount(result.unrealised) },
  { label: t("Fees"), term: "fees", cell: (result) => amount(result.fees) },
  { label: t("Shares traded"), term: "shares_traded", cell: (result) => count(result.traded) },
  {
    label: t("Fill rate"),
    term: "fill_rate",
    cell: (result) => (result.ordered ? percent(result.filled / result.ordered) : "–"),
  },
  { label: t("Cost against arrival"), term: "against_arrival", cell: (result) => amount(result.against_arrival) },
  { label: t("Cost against VWAP"), term: "against_vwap", cell: (result) => amount(result.against_vwap) },
  {
    label: t("Lessons"),
    term: "lesson_answers",
    cell: (result) => (result.answers ? `${result.right_answers} / ${result.answers}` : "–"),
    isUsed: (result) => result.answers > 0,
    forAbsent: true,
  },
];

function columnsOf(results: Results): Column[] {
  return COLUMNS.filter(({ isUsed }) => !isUsed || results.students.some((result) => isUsed(result, results)));
}

function shown(result: Figures, { cell, forAbsent }: Column) {
  return result.present || forAbsent ? cell(result) : "–";
}

export function ClassTable({ results, children }: { results: Results; children: ComponentChildren }) {
  const { students, story } = results;
  const columns = columnsOf(results);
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
                  {columns.map(({ label, term }) => (
                    <th key={label} class="number wraps">
                      <Term name={term}>{label}</Term>
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {students.map((result) => (
                  <tr key={result.account} class={result.account === story.account ? "mine" : ""}>
                    <td class="number">{result.rank ?? "–"}</td>
                    <th scope="row">
                      {result.name} <small>{result.member}</small>
                      {!result.present && <small class="absent">{t("Absent")}</small>}
                    </th>
                    {columns.map((column) => (
                      <td key={column.label} class="number">
                        {shown(result, column)}
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
          <Definitions results={results} />
        </>
      ) : (
        <p class="empty">{t("Nobody has joined yet.")}</p>
      )}
    </section>
  );
}

export function OwnFigures({ own, results }: { own: Figures; results: Results }) {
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
        {columnsOf(results).map((column) => (
          <div key={column.label}>
            <dt>
              <Term name={column.term}>{column.label}</Term>
            </dt>
            <dd>{shown(own, column)}</dd>
          </div>
        ))}
      </dl>
      <Definitions results={results} />
    </section>
  );
}

const MARKED_BY = {
  value: t("The case sets them, and no student's trade can move them."),
  mark: t("They are the mark, which differs from the last sale if one student could have set that."),
  last: t("They are the last sale."),
};

function Definitions({ results }: { results: Results }) {
  const prices = results.marks.map((mark) => `${mark.symbol} ${money(mark.price)}`);
  return (
    <p class="footnote">
      {t("Profit is after fees, with shares counted at these prices: {prices}.", { prices: prices.join("; ") })}{" "}
      {MARKED_BY[results.marked_by]} {t("Ranks go by profit after any fines and adjustments.")}{" "}
      {results.students.some(({ luck }) => units(luck)) &&
        `${t("The luck of the role is what it earned by itself, beyond the average role. Ranks leave it out.")} ${t("A student who sent no order gains nothing by it, and ranks after those who did.")} `}
      {results.ranked_rounds > 1 && `${t("In the average rank, a missed round counts as the last place.")} `}
      {t(
        "A cost is what the fills cost beyond the middle of the quote when each order was sent, or beyond the day's average price; less is better.",
      )}
    </p>
  );
}

/** The totals of the member firms. With one student in each, they would only repeat the ranks. */
export function TeamTable({ teams }: { teams: Team[] }) {
  if (teams.length < 2 || teams.every((team) => team.students < 2)) return null;
  return (
    <section class="class-table teams" aria-label={t("Teams")}>
      <h2>{t("Teams")}</h2>
      <div class="panel">
        <table>
          <thead>
            <tr>
              <th>{t("Team")}</th>
              <th class="number">{t("Total")}</th>
              <th class="number wraps">{t("For each student")}</th>
            </tr>
          </thead>
          <tbody>
            {teams.map((team) => (
              <tr key={team.member}>
                <th scope="row" class="wraps">
                  {team.name} <small>{tn("{count} student", "{count} students", team.students)}</small>
                </th>
                <td class="number">{amount(team.total)}</td>
                <td class="number">{strong(team.average)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
