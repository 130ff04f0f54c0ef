import { useSignal } from "@preact/signals";
import { pageData } from "../api/pageData";
import { api } from "../api/seat";
import type { LessonTitle, Loaded, Projection, ProjectorPage, SymbolView } from "../generated/types";
import { venue } from "../live/state";
import { t } from "../text/translate";
import { Confirm } from "../ui/Confirm";
import { busy, carryOut, press, problem } from "./state";

const { lessons, code } = pageData<ProjectorPage>();

/** One click puts a lesson's book into the live market. It asks first if anything would be lost. */
export function LessonBooks({ view, stoppedBots }: { view: SymbolView; stoppedBots: number }) {
  const asking = useSignal<{ lesson: LessonTitle; warnings: string[] } | null>(null);

  async function load(lesson: LessonTitle, confirmed: boolean) {
    const refusal = await carryOut(async () => {
      const body = { lesson: lesson.slug, symbol: view.symbol, venue: venue.value?.name, confirmed };
      const { warnings } = await api<Loaded>("/projector/lesson", "POST", body);
      if (warnings.length) asking.value = { lesson, warnings };
      return api<Projection>("/projector");
    });
    if (refusal !== "busy") problem.value = refusal;
  }

  const asked = asking.value;
  return (
    <>
      <h2>{t("Load a lesson's book")}</h2>
      <div class="lesson-books scrolls">
        {lessons.map((lesson) => (
          <button key={lesson.slug} type="button" aria-busy={busy.value} onClick={() => load(lesson, false)}>
            {lesson.title}
          </button>
        ))}
      </div>
      <p class="hint">
        {t("Or click a price to add an order for any member.")} {t("The market's code is {code}.", { code })}
      </p>
      {stoppedBots > 0 && (
        <button type="button" class="bots-back" onClick={() => press("/projector/bots")}>
          {t("Bring the bots back")}
        </button>
      )}
      {asked && (
        <Confirm
          title={t("Load “{lesson}” into {symbol}?", { lesson: asked.lesson.title, symbol: view.symbol })}
          lines={asked.warnings}
          button={t("Load the book")}
          onConfirm={() => load(asked.lesson, true)}
          onClose={() => (asking.value = null)}
        />
      )}
    </>
  );
}
