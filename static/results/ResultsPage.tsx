/** A round's results: what happened, the debrief, and then the figures. */

import { useSignal } from "@preact/signals";
import { pageData } from "../api/pageData";
import { type ApiError, query } from "../api/request";
import { api, download, page } from "../api/seat";
import { useLoaded } from "../api/useLoaded";
import { useRefreshes } from "../api/useRefreshes";
import type { Results, ResultsPage as ResultsData } from "../generated/types";
import { t } from "../text/translate";
import { Tabs } from "../ui/Tabs";
import { Debrief, Projection } from "./Debrief";
import { ExperimentCard, ExperimentCharts, useExperiment } from "./Experiment";
import { ClassTable, OwnFigures, TeamTable } from "./Figures";
import { Liquidity, Story } from "./Story";
import { Surveillance } from "./Surveillance";
import { symbolHistory, withoutSecrets } from "./symbolHistory";

const { archived } = pageData<ResultsData>();
const SHEETS = { gradebook: t("Gradebook"), orders: t("Orders"), trades: t("Trades") };

/** A whole class opens this page at once, so students ask seldom, and everyone more seldom once the round is over. */
function useResults(asked: string): [results: Results | undefined, why: string, refresh: () => void] {
  const refreshes = useSignal(0);
  const { data, problem } = useLoaded(`${asked} ${refreshes.value}`, () => api<Results>(`/results${asked}`));
  const seconds = problem ? 10 : data?.over ? 120 : page.instructor ? 10 : 30;
  useRefreshes(refreshes, seconds);
  return [data, problem?.why ?? "", () => refreshes.value++];
}

export function ResultsPage() {
  const wanted = useSignal(new URLSearchParams(location.search).get("round") ?? "");
  const account = useSignal("");
  const symbol = useSignal("");
  const projecting = useSignal(false);
  const failure = useSignal("");
  const [results, why, refresh] = useResults(query({ round: wanted.value, account: account.value }));
  const experiment = useExperiment(results);
  if (!results) return <p class="empty">{why || t("Adding up…")}</p>;
  const fail = (error: ApiError) => (failure.value = error.why);
  const restore = () =>
    api("/market/settings", "PATCH", { archived: false }).then(() => location.assign(`/m/${page.code}/console/`), fail);
  const rounds = results.kept_rounds.map((number): [string, string] => [
    String(number),
    t("Round {number}", { number }),
  ]);
  const history = symbolHistory(results, symbol.value);
  if (projecting.value) {
    const projected = results.over ? history : history && withoutSecrets(history);
    return (
      <Projection
        results={results}
        history={projected}
        onSymbol={(chosen) => (symbol.value = chosen)}
        onClose={() => (projecting.value = false)}
      >
        {experiment && results.over && <ExperimentCharts report={experiment} />}
      </Projection>
    );
  }
  return (
    <>
      <header class="heading">
        <h1>
          {results.over ? t("Results") : t("Results so far")} · {page.name}
        </h1>
        {!(archived || page.instructor) && (
          <a class="button" href={`/m/${page.code}/`}>
            {t("Back to trading")}
          </a>
        )}
        {page.instructor && (archived || rounds.length > 1) && (
          <a class="button" href={`/m/${page.code}/rounds/`}>
            {t("Delete old rounds")}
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
      {experiment && <ExperimentCard report={experiment} />}
      <Story
        results={results}
        history={history}
        account={account.value}
        onAccount={(chosen) => (account.value = chosen)}
        onSymbol={(chosen) => (symbol.value = chosen)}
      />
      <Debrief questions={results.debrief} onProject={() => (projecting.value = true)} />
      {page.instructor ? (
        <ClassTable results={results}>
          <div class="buttons">
            {Object.entries(SHEETS).flatMap(([sheet, label]) =>
              ["xlsx", "csv"].map((kind) => (
                <button
                  key={sheet + kind}
                  type="button"
                  onClick={() => download(`/exports/${sheet}.${kind}${query({ round: wanted.value })}`).catch(fail)}
                >
                  ↓ {label} {kind.toUpperCase()}
                </button>
              )),
            )}
          </div>
        </ClassTable>
      ) : (
        results.students.map((own) => <OwnFigures key={own.account} own={own} results={results} />)
      )}
      <TeamTable teams={results.teams} />
      <Surveillance results={results} onChange={refresh} />
      {history && <Liquidity history={history} />}
    </>
  );
}
