/** In the results: the alerts for an instructor, and the adjustments to scores that the reader may see. */

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { page } from "../api/seat";
import type { Alerts, Results, ScoreChanges } from "../generated/types";
import { AdjustDialog, AdjustmentList } from "../surveillance/Adjustments";
import { AlertList } from "../surveillance/AlertList";
import { useRefreshed } from "../surveillance/useRefreshed";
import { t } from "../text/translate";
import { type Choices, Refused } from "../ui/forms";

interface Props {
  results: Results;
  /** A bust or an adjustment changes the figures. */
  onChange: () => void;
}

export function Surveillance({ results, onChange }: Props) {
  const adjusting = useSignal(false);
  const changes = useRefreshed<ScoreChanges>(`/score-adjustments?round=${results.round}`, results.over ? 120 : 30);
  const adjustments = changes.data?.adjustments ?? [];
  const students: Choices = results.students.map(({ account, name }) => [account, name]);
  function refresh() {
    changes.refresh();
    onChange();
  }
  return (
    <>
      {(page.instructor ? students.length > 0 : adjustments.length > 0) && (
        <section class="card surveillance" aria-label={t("Adjustments to scores")}>
          <header class="heading">
            <h2>{page.instructor ? t("Adjustments to scores") : t("Adjustments to your score")}</h2>
            {page.instructor && (
              <button type="button" onClick={() => (adjusting.value = true)}>
                {t("Adjust a score")}
              </button>
            )}
          </header>
          <Refused why={changes.why} />
          <AdjustmentList adjustments={adjustments} onChange={refresh} />
        </section>
      )}
      {adjusting.value && (
        <AdjustDialog
          round={results.round}
          students={students.toSorted(([, one], [, other]) => one.localeCompare(other))}
          onChange={refresh}
          onClose={() => (adjusting.value = false)}
        />
      )}
      {page.instructor && <RoundAlerts results={results} onChange={refresh} />}
    </>
  );
}

function RoundAlerts({ results, onChange }: Props) {
  const { data, why, refresh } = useRefreshed<Alerts>(`/alerts?round=${results.round}`, 10);
  const section = useRef<HTMLElement>(null);
  const loaded = Boolean(data);
  // The browser looked for the address's anchor before this was drawn.
  useEffect(() => {
    if (loaded && location.hash === "#alerts") section.current?.scrollIntoView();
  }, [loaded]);
  function changed() {
    refresh();
    onChange();
  }
  return (
    <section ref={section} class="card surveillance" aria-label={t("Alerts")}>
      <h2>{t("Alerts")}</h2>
      {why && <p class="error">{why}</p>}
      {data && <AlertList alerts={data} onChange={changed} />}
    </section>
  );
}
