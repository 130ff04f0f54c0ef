import { useSignal } from "@preact/signals";
import { pageData } from "../api/pageData";
import type { ApiError } from "../api/request";
import { api, download, page } from "../api/seat";
import { usePolled } from "../api/usePolled";
import type { Chart, ChartPoint, Figures, Results, ResultsPage as ResultsData } from "../generated/types";
import { decimalText, toCents, units } from "../text/amounts";
import { count, duration, money, percent, price } from "../text/format";
import { t } from "../text/translate";
import { Profit } from "../ui/Profit";
import { Tabs } from "../ui/Tabs";
import { TimeChart } from "./TimeChart";

const { archived } = pageData<ResultsData>();
const SHEETS = { gradebook: t("Gradebook"), orders: t("Orders"), trades: t("Trades") };

export function ResultsPage() {
  const wanted = useSignal("");
  const failure = useSignal("");
  const query = wanted.value && `?round=${wanted.value}`;
  const [results, why] = usePolled<Results>(`/results${query}`, 10_000);
  if (!results) return <p class="empty">{why || t("Adding up…")}</p>;
  const fail = (error: ApiError) => (failure.value = error.why);
  const restore = () =>
    api("/market/settings", "PATCH", { archived: false }).then(() => location.assign(`/m/${page.code}/console/`), fail);
  const rounds = Array.from({ length: results.rounds }, (_, index): [string, string] => [
    String(index + 1),
    t("Round {number}", { number: index + 1 }),
  ]);
  return (
    <>
      <header class="heading">
        <h1>
          {results.over ? t("Results") : t("Results so far")} · {page.name}
        </h1>
        {!archived && (
          <a class="button" href={`/m/${page.code}/${page.instructor ? "console/" : ""}`}>
            {page.instructor ? t("Console") : t("Back to trading")}
          </a>
        )}
        {archived && page.instructor && (
          <button type="button" onClick={restore}>
            {t("Bring back from the archive")}
          </button>
        )}
      </header>
      {rounds.length > 1 && (
        <Tabs
          label={t("Round")}
          tabs={rounds}
          chosen={String(results.round)}
          onChoose={(round) => (wanted.value = round)}
        />
      )}
      {(why || failure.value) && (
        <p class="error" role="alert">
          {why || failure.value}
        </p>
      )}
      <Students students={results.students} />
      {page.instructor && (
        <div class="buttons">
          {Object.entries(SHEETS).flatMap(([sheet, label]) =>
            ["xlsx", "csv"].map((kind) => (
              <button
                key={sheet + kind}
                type="button"
                onClick={() => download(`/exports/${sheet}.${kind}${query}`).catch(fail)}
              >
                ↓ {label} {kind.toUpperCase()}
              </button>
            )),
          )}
        </div>
      )}
      {results.charts.map((chart) => (
        <Charts key={chart.symbol} {...chart} />
      ))}
      {results.debrief.length > 0 && (
        <section class="card prose">
          <h2>{t("Debrief")}</h2>
          <ol>
            {results.debrief.map((paragraph) => (
              <li key={paragraph}>{paragraph}</li>
            ))}
          </ol>
        </section>
      )}
    </>
  );
}

function Students({ students }: { students: Figures[] }) {
  if (!students.length) return <p class="empty">{t("Nobody has joined yet.")}</p>;
  const amount = (text: string) => money(toCents(units(text)));
  const columns: [string, (result: Figures) => preact.ComponentChildren][] = [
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
  return (
    <section>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div class="panel wide-table" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th class="number">{t("Rank")}</th>
              <th>{t("Name")}</th>
              {columns.map(([label]) => (
                <th key={label} class="number wraps">
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {students.map((result) => (
              <tr key={result.account}>
                <td class="number">{result.rank ?? "–"}</td>
                <th scope="row">
                  {result.name} <small>{result.member}</small>
                  {!result.present && <small class="absent">{t("Absent")}</small>}
                </th>
                {columns.map(([label, cell]) => (
                  <td key={label} class="number">
                    {result.present || label === t("Lessons") ? cell(result) : "–"}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="footnote">
        {t(
          "Profit is after fees, with shares valued at the last sale. A cost is what the fills cost beyond the middle of the quote when each order was sent, or beyond the day's average price; less is better.",
        )}
      </p>
    </section>
  );
}

function Charts({ symbol, points, restatements }: Chart) {
  const line = (label: string, figure: (point: ChartPoint) => string | number | null) => ({
    label,
    points: points.map((point): [number, number | null] => {
      const found = figure(point);
      return [point.elapsed, typeof found === "string" ? units(found) : found];
    }),
  });
  const asPrice = (figure: number) => price(figure < 10_000 ? decimalText(figure) : toCents(figure));
  const prices = [
    line(t("Price"), (point) => point.price),
    ...(points[0]?.value ? [line(t("Value"), (point) => point.value)] : []),
  ];
  return (
    <section class="card charts-row" aria-label={symbol}>
      <h2>{symbol}</h2>
      <TimeChart title={prices.length > 1 ? t("Price against value") : t("Price")} lines={prices} show={asPrice} />
      <TimeChart title={t("Spread")} lines={[line(t("Spread"), (point) => point.spread)]} show={asPrice} />
      <TimeChart
        title={t("Depth, five prices a side")}
        lines={[line(t("Depth"), (point) => point.depth)]}
        show={count}
      />
      {restatements.map(({ elapsed, before, after }, index) => (
        <p key={index} class="footnote">
          {t("At {time}, a corporate action turned {before} into {after}. Earlier prices are restated to match.", {
            time: duration(elapsed),
            before: money(before),
            after: money(after),
          })}
        </p>
      ))}
    </section>
  );
}
