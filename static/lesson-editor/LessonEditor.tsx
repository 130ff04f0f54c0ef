/** The editor's page: its buttons, the lesson's outline, the book at one step, and that step's form. */

import { signal, useSignal } from "@preact/signals";
import type { ApiError } from "../api/request";
import { useLoaded } from "../api/useLoaded";
import { Members } from "../book/MemberTag";
import type { Act, Outline as LessonOutline } from "../generated/types";
import { Playing } from "../lessons/Lesson";
import { forgetProgress } from "../lessons/progress";
import { BookAtFrame } from "../playback/BookAtFrame";
import { Narration, Problem, Stepper } from "../playback/Narration";
import { lastFrame, useFrames } from "../playback/stepping";
import { t, tAs } from "../text/translate";
import { Confirm } from "../ui/Confirm";
import { stepsOf, withoutProse } from "./draft";
import { Outline } from "./Outline";
import { StepForm } from "./StepForm";
import * as state from "./state";

const PREVIEW = "preview";

const busy = signal(false);
const previewed = signal<LessonOutline | null>(null);

/** A refusal leads to the step or the field at fault. */
async function attempt(action: () => Promise<unknown>): Promise<void> {
  if (busy.value) return;
  [busy.value, state.problem.value] = [true, null];
  await action().catch((error: ApiError) => {
    const [key, index] = error.field.split(".");
    state.problem.value = error;
    if (key === "steps" && index) state.choose(Number(index));
    if (key === "title") document.querySelector<HTMLElement>("[name=title]")?.focus();
  });
  busy.value = false;
}

/** A lesson keeps its place in the address and the browser. Each preview starts at the beginning. */
function showPreview(outline: LessonOutline | null): void {
  history.replaceState(null, "", location.pathname);
  forgetProgress(PREVIEW);
  previewed.value = outline;
}

async function present(): Promise<void> {
  const { slug } = state.saved.value;
  location.assign(`/lessons/${slug && !state.isChanged.value ? slug : await state.save()}/present/`);
}

export function LessonEditor() {
  if (!previewed.value) return <Editing />;
  const load = async (step?: number) => (await state.preview(step)).slide;
  return (
    <main class="studio lesson">
      <Playing lesson={{ ...previewed.value, title: previewed.value.title || t("Lesson"), slug: PREVIEW }} load={load}>
        <button type="button" class="primary" onClick={() => showPreview(null)}>
          {t("Back to the editor")}
        </button>
      </Playing>
    </main>
  );
}

function Editing() {
  const [draft, index, edition] = [state.edited.value, state.chosen.value, state.edition.value];
  const { data, problem, stale } = useLoaded(JSON.stringify([withoutProse(draft), index, edition]), async () => ({
    checked: await state.check(draft, Math.max(index, 0)),
    edition,
  }));
  const step = stepsOf(draft)[index];
  return (
    <main class="studio">
      <Masthead />
      <Problem problem={problem} />
      {data && (
        <Members.Provider value={data.checked.members}>
          <div class="two-up lesson-columns">
            <section class="panel lesson-outline" aria-label={t("Lesson")}>
              <Outline {...data} />
            </section>
            <Book act={data.checked.played.act} />
            <section class="panel step-form" aria-label={t("The chosen step")}>
              {step ? (
                <StepForm index={index} step={step} checked={data.checked} stale={stale} />
              ) : (
                <p class="empty">{t("Add a few bids as different members, then a sell, and ask who is filled.")}</p>
              )}
            </section>
          </div>
        </Members.Provider>
      )}
    </main>
  );
}

/** It opens on the book that a student sees with the question. */
function Book({ act }: { act: Act }) {
  const frames = useFrames(act, lastFrame(act), 0);
  return (
    <div class="lesson-book">
      <BookAtFrame act={act} frame={frames.at} named />
      <section class="panel" aria-label={t("What happened")}>
        <Stepper frames={frames} />
        <Narration act={act} frame={frames.at} />
      </section>
    </div>
  );
}

function Masthead() {
  const deleting = useSignal(false);
  const { slug } = state.saved.value;
  const isSaved = slug && !state.isChanged.value;
  const [problem, offered] = [state.problem.value, state.offered.value];
  return (
    <>
      <header class="masthead">
        <h1>{t("Lesson editor")}</h1>
        <span role="status" class={isSaved ? "done" : "help"}>
          {isSaved ? tAs("a lesson", "Saved") : tAs("a lesson", "Not saved")}
        </span>
        <button type="button" disabled={!state.earlier.value.length} onClick={state.undo}>
          {t("Undo")}
        </button>
        <button type="button" onClick={() => attempt(state.download)}>
          {t("Download")}
        </button>
        {slug && (
          <button type="button" onClick={() => (deleting.value = true)}>
            {t("Delete")}
          </button>
        )}
        <button type="button" onClick={() => attempt(async () => showPreview((await state.preview()).outline))}>
          {t("Preview as a student")}
        </button>
        <button type="button" onClick={() => attempt(present)}>
          {t("Present")}
        </button>
        <button type="button" class="primary" aria-busy={busy.value} onClick={() => attempt(state.save)}>
          {t("Save")}
        </button>
      </header>
      {state.restored.value && (
        <p class="why">
          {t("These are the changes that you had not saved when you left.")}{" "}
          <button type="button" class="plain" onClick={state.discard}>
            {t("Discard them")}
          </button>
        </p>
      )}
      {problem && (
        <p class="error" role="alert">
          {problem.why}{" "}
          {["version", "slug"].includes(problem.field) && (
            <button type="button" onClick={() => attempt(() => state.save(true))}>
              {t("Save as another lesson")}
            </button>
          )}
        </p>
      )}
      {offered && (
        <Confirm
          title={t("You have a lesson that is not saved")}
          lines={[t("Starting a lesson from the sandbox's book replaces it. Go back to save it first.")]}
          button={t("Replace it")}
          onConfirm={() => state.replace(offered)}
          onClose={() => (state.offered.value = null)}
        />
      )}
      {deleting.value && (
        <Confirm
          title={t("Delete this lesson")}
          lines={[t("Assignments keep their copy of it, and polls keep their results.")]}
          button={t("Delete")}
          onConfirm={() => attempt(state.remove)}
          onClose={() => (deleting.value = false)}
        />
      )}
    </>
  );
}
