/** A book built by hand. The server plays the steps on the real engine each time, and keeps nothing. */

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { pageData } from "../api/pageData";
import type { ApiError } from "../api/request";
import { call } from "../api/request";
import { saveFile } from "../api/saveFile";
import { Members } from "../book/MemberTag";
import type { LessonOutline, PlayedScenario, SandboxPage, ScenarioText } from "../generated/types";
import { BookAtFrame } from "../playback/BookAtFrame";
import { Narration, Problem, Stepper } from "../playback/Narration";
import { lastFrame, useArrowKeys, useFrames } from "../playback/stepping";
import { t, tn } from "../text/translate";
import type { Refusal } from "../ui/forms";
import { OpenFile } from "./RulePicker";
import { SandboxSettings } from "./SandboxSettings";
import { MEMBERS, SandboxTicket } from "./SandboxTicket";
import { ShareLink } from "./ShareLink";
import type { Scenario } from "./scenario";
import { EMPTY, keepScenario, linkedScenario, linkTo, readScenarioFile, sandboxScenario } from "./scenario";

interface SandboxState {
  scenario: Scenario;
  played?: PlayedScenario;
  undo: Scenario[];
  redo: Scenario[];
  /** Goes up when the whole scenario is replaced, which resets the forms. */
  edition: number;
  /** The latest step has just been sent, and plays by itself. */
  fresh?: boolean;
}

type Change = (sandbox: SandboxState) => Promise<SandboxState> | SandboxState;

const edited = (sandbox: SandboxState, scenario: Scenario): SandboxState => ({
  ...sandbox,
  scenario,
  undo: [...sandbox.undo, sandbox.scenario],
  redo: [],
});
const replaced = (sandbox: SandboxState, scenario: Scenario): SandboxState => ({
  ...edited(sandbox, scenario),
  edition: sandbox.edition + 1,
});

function undone({ scenario, undo, redo, edition }: SandboxState): SandboxState {
  const earlier = undo.at(-1);
  // With no change to undo, Undo removes the scenario's last step.
  const shorter = { ...scenario, steps: scenario.steps?.slice(0, -1) ?? [] };
  return { scenario: earlier ?? shorter, undo: undo.slice(0, -1), redo: [...redo, scenario], edition: edition + 1 };
}

function redone({ scenario, undo, redo, edition }: SandboxState): SandboxState {
  return {
    scenario: redo.at(-1) ?? scenario,
    undo: [...undo, scenario],
    redo: redo.slice(0, -1),
    edition: edition + 1,
  };
}

async function opened(sandbox: SandboxState): Promise<SandboxState> {
  const lesson = new URLSearchParams(location.search).get("lesson");
  const linked = linkedScenario();
  if (!(lesson || linked)) return sandbox;
  history.replaceState(null, "", location.pathname);
  // Undo brings back what this tab had before the link.
  if (linked) return replaced(sandbox, linked);
  return {
    ...sandbox,
    scenario: (await call<LessonOutline>(`/lessons/${encodeURIComponent(lesson ?? "")}`)).scenario,
  };
}

export function Sandbox() {
  const sandbox = useSignal<SandboxState>({ scenario: sandboxScenario(), undo: [], redo: [], edition: 0 });
  const problem = useSignal<Refusal | null>(null);
  const queue = useRef<Promise<unknown>>(Promise.resolve());

  /** Applies changes one at a time, and drops one that the server refuses. */
  function attempt(change: Change, step?: number): Promise<Refusal | null> {
    const outcome = queue.current.then(async () => {
      try {
        const next = await change({ ...sandbox.peek(), fresh: false });
        const played = await call<PlayedScenario>("/scenarios/play", { body: { scenario: next.scenario, step } });
        [sandbox.value, problem.value] = [{ ...next, played }, null];
        keepScenario(next.scenario);
        return null;
      } catch (error) {
        return error as ApiError;
      }
    });
    queue.current = outcome;
    return outcome;
  }
  const make = async (change: Change, step?: number) => (problem.value = await attempt(change, step));
  async function start() {
    const refusal = await attempt(opened);
    if (!refusal) return;
    await attempt((now) => now);
    problem.value = refusal;
  }
  useEffect(() => void start(), []);

  const { scenario, played, undo, redo, edition, fresh } = sandbox.value;
  const last = played ? lastFrame(played.act) : 0;
  const frames = useFrames(played, last, fresh ? 1 : last, fresh);
  const show = (step: number) => make((now) => now, step);
  useArrowKeys((way, whole) => {
    const [frame, step] = [frames.at + way, (played?.step ?? 0) + way];
    if (!whole && frame >= 0 && frame <= last) frames.show(frame);
    else if (played?.steps[step]) void show(step);
  });
  if (!played) return <Problem problem={problem.value} />;

  const save = () =>
    call<ScenarioText>("/scenarios/write", { body: { scenario } }).then(
      ({ text }) => saveFile("scenario.yaml", text),
      (error: ApiError) => (problem.value = error),
    );
  // A step that the engine refuses stays in the story, and the ticket shows why as well.
  const add = async (step: Record<string, unknown>) =>
    (await attempt((now) => ({
      ...edited(now, { ...now.scenario, steps: [...(now.scenario.steps ?? []), step] }),
      fresh: true,
    }))) ??
    sandbox.peek().played?.refusal ??
    null;
  return (
    <Members.Provider value={MEMBERS}>
      <header class="masthead">
        <h1>{t("Sandbox")}</h1>
        <button type="button" disabled={!(undo.length || played.steps.length)} onClick={() => make(undone)}>
          {t("Undo")}
        </button>
        <button type="button" disabled={!redo.length} onClick={() => make(redone)}>
          {t("Redo")}
        </button>
        <button type="button" onClick={() => make((now) => replaced(now, EMPTY))}>
          {t("Start over")}
        </button>
        <OpenFile onOpen={(file) => make(async (now) => replaced(now, await readScenarioFile(file)))} />
        <button type="button" onClick={save}>
          {t("Save as a file")}
        </button>
        {played.steps.length > 0 && (
          <>
            <a class="button" href="/lessons/new/?sandbox">
              {t("Make a lesson")}
            </a>
            <ShareLink link={() => linkTo("/sandbox/", scenario)} />
            <a class="button" href="/compare/?sandbox">
              {t("Try other rules")}
            </a>
            <a class="button" href={linkTo("/every-market/", scenario)}>
              {t("Every market")}
            </a>
          </>
        )}
      </header>
      <Problem problem={problem.value} />
      <div class="two-up workbench">
        <section class="panel sandbox-controls" aria-label={t("Your desk")}>
          <div class="scrolls">
            <SandboxTicket
              venues={played.act.venues}
              open={played.open}
              used={scenario.steps?.map(({ id }) => id) ?? []}
              onStep={add}
            />
            <SandboxSettings
              key={edition}
              scenario={scenario}
              venues={played.act.venues}
              onChange={(edit) => attempt((now) => edited(now, edit(now.scenario)))}
            />
            <p class="help">
              {tn(
                "This is the real engine, with no accounts or bots, for up to {count} step.",
                "This is the real engine, with no accounts or bots, for up to {count} steps.",
                pageData<SandboxPage>().most_steps,
              )}
            </p>
          </div>
        </section>
        <BookAtFrame act={played.act} frame={frames.at} named />
        <section class="panel script" aria-label={t("What happened")}>
          {played.steps.length ? (
            <div class="setting">
              <p class="incoming">{played.act.title}</p>
              <Stepper frames={frames} />
              <Narration act={played.act} frame={frames.at} />
            </div>
          ) : (
            <p class="empty">{t("Send a few bids as different members, then a sell, and see who is filled.")}</p>
          )}
          {played.steps.length > 0 && (
            <ol class="steps" aria-label={t("Steps")} reversed>
              {played.steps
                .map((title, step) => (
                  <li key={step}>
                    <button
                      type="button"
                      aria-current={step === played.step ? "step" : undefined}
                      onClick={() => show(step)}
                    >
                      <span class="help">{step + 1}</span> {title}
                    </button>
                  </li>
                ))
                .reverse()}
            </ol>
          )}
        </section>
      </div>
    </Members.Provider>
  );
}
