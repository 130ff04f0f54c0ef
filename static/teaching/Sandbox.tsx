/** A book built by hand. The server plays the steps on the real engine each time, and keeps nothing. */

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { Members } from "../book/MemberTag";
import type { Refusal } from "../common/forms";
import { pageData } from "../common/page";
import { t } from "../common/words";
import type { ApiError } from "../market/api";
import { OpenFile } from "./RulePicker";
import { SandboxSettings } from "./SandboxSettings";
import { MEMBERS, SandboxTicket } from "./SandboxTicket";
import { Stage } from "./Stage";
import { Problem, Stepper, Story } from "./Story";
import { EMPTY, keepScenario, sandboxScenario } from "./sandboxFile";
import { call, readScenarioFile, saveFile } from "./server";
import { lastFrame, useArrowKeys, useFrames } from "./stepping";
import type { Act, Scenario } from "./types";

interface Played {
  step: number;
  steps: string[];
  act: Act;
  open: string[];
}

interface Desk {
  scenario: Scenario;
  played?: Played;
  undo: Scenario[];
  redo: Scenario[];
  /** Counts the times that the scenario was replaced whole, which its forms must then read afresh. */
  edition: number;
  /** The latest step has just been sent, and plays by itself. */
  fresh?: boolean;
}

type Change = (desk: Desk) => Promise<Desk> | Desk;

const edited = (desk: Desk, scenario: Scenario): Desk => ({
  ...desk,
  scenario,
  undo: [...desk.undo, desk.scenario],
  redo: [],
});
const replaced = (desk: Desk, scenario: Scenario): Desk => ({ ...edited(desk, scenario), edition: desk.edition + 1 });

function undone({ scenario, undo, redo, edition }: Desk): Desk {
  const earlier = undo.at(-1);
  // With nothing to undo in this visit, the last step of the file comes off.
  const shorter = { ...scenario, steps: scenario.steps?.slice(0, -1) ?? [] };
  return { scenario: earlier ?? shorter, undo: undo.slice(0, -1), redo: [...redo, scenario], edition: edition + 1 };
}

function redone({ scenario, undo, redo, edition }: Desk): Desk {
  return {
    scenario: redo.at(-1) ?? scenario,
    undo: [...undo, scenario],
    redo: redo.slice(0, -1),
    edition: edition + 1,
  };
}

async function opened(desk: Desk): Promise<Desk> {
  const lesson = new URLSearchParams(location.search).get("lesson");
  if (!lesson) return desk;
  history.replaceState(null, "", location.pathname);
  return { ...desk, scenario: (await call<{ scenario: Scenario }>(`/lessons/${encodeURIComponent(lesson)}`)).scenario };
}

export function Sandbox() {
  const desk = useSignal<Desk>({ scenario: sandboxScenario(), undo: [], redo: [], edition: 0 });
  const problem = useSignal<Refusal | null>(null);
  const queue = useRef<Promise<unknown>>(Promise.resolve());

  /** Changes wait their turn, and one that the server cannot read is not made. */
  function attempt(change: Change, step?: number): Promise<Refusal | null> {
    const outcome = queue.current.then(async () => {
      try {
        const next = await change({ ...desk.peek(), fresh: false });
        const played = await call<Played>("/scenarios/play", { body: { scenario: next.scenario, step } });
        [desk.value, problem.value] = [{ ...next, played }, null];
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

  const { scenario, played, undo, redo, edition, fresh } = desk.value;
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
    call<{ text: string }>("/scenarios/write", { body: { scenario } }).then(
      ({ text }) => saveFile("scenario.yaml", text),
      (error: ApiError) => (problem.value = error),
    );
  const add = (step: Record<string, unknown>) =>
    attempt((now) => ({
      ...edited(now, { ...now.scenario, steps: [...(now.scenario.steps ?? []), step] }),
      fresh: true,
    }));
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
          <a class="button" href="/compare/?sandbox">
            {t("Try other rules")}
          </a>
        )}
      </header>
      <Problem problem={problem.value} />
      <div class="two-up workbench">
        <section class="panel desk" aria-label={t("Your desk")}>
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
              {t("This is the real engine, with no accounts or bots, for up to {steps} steps.", {
                steps: pageData<{ most_steps: number }>().most_steps,
              })}
            </p>
          </div>
        </section>
        <Stage act={played.act} frame={frames.at} named />
        <section class="panel script" aria-label={t("What happened")}>
          {played.steps.length ? (
            <div class="setting">
              <p class="incoming">{played.act.title}</p>
              <Stepper frames={frames} />
              <Story act={played.act} frame={frames.at} />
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
