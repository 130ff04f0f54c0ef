/** The lesson as a whole: its title, its steps with their answers, and the market that they are played in. */

import { useRef } from "preact/hooks";
import type { ApiError } from "../api/request";
import type { CheckedDraft } from "../generated/types";
import { SandboxSettings } from "../sandbox/SandboxSettings";
import { SandboxTicket } from "../sandbox/SandboxTicket";
import { t } from "../text/translate";
import { type Step, stepsOf } from "./draft";
import { Prose } from "./Prose";
import { refusalOf } from "./StepForm";
import * as state from "./state";

/** `edition` is the one that was checked, so that the forms start afresh with its rules. */
export function Outline({ checked: { played, questions }, edition }: { checked: CheckedDraft; edition: number }) {
  const draft = state.edited.value;
  const steps = stepsOf(draft);
  const beganEmpty = useRef(!steps.length).current;
  const write = (key: string) => (text?: string) => state.edit((now) => ({ ...now, [key]: text }), key);

  async function add(step: Step) {
    try {
      const checked = await state.editBook((now) => ({ ...now, steps: [...stepsOf(now), step] }));
      state.choose(checked.played.step);
      return checked.played.refusal;
    } catch (error) {
      return refusalOf(error as ApiError);
    }
  }

  return (
    <div class="scrolls">
      <Prose label={t("Title")} name="title" value={draft.title} onChange={write("title")} />
      <ol class="steps" aria-label={t("Steps")}>
        {played.steps.map((title, index) => {
          const asked = questions.find(({ step }) => step === index);
          return (
            <li key={index}>
              <button
                type="button"
                aria-current={index === state.chosen.value ? "step" : undefined}
                onClick={() => state.choose(index)}
              >
                <span class="help">{index + 1}</span>
                <span>
                  {title} {steps[index]?.note && <span class="badge">{t("Note")}</span>}
                  {asked && (
                    <b class={asked.problem ? "error" : "done"}>
                      {asked.problem || t("Answer: {answer}", { answer: asked.answer })}
                    </b>
                  )}
                </span>
              </button>
            </li>
          );
        })}
      </ol>
      <details open={beganEmpty}>
        <summary>{t("Add a step")}</summary>
        <SandboxTicket venues={played.act.venues} open={played.open} used={steps.map(({ id }) => id)} onStep={add} />
      </details>
      <SandboxSettings
        key={edition}
        scenario={draft}
        venues={played.act.venues}
        onChange={(change) => state.editBook(change).then(() => null, refusalOf)}
      />
      <Prose
        label={t("What to remember, shown at the end")}
        rows={2}
        value={draft.takeaway}
        onChange={write("takeaway")}
      />
      <div class="field check">
        <input
          id="shared"
          type="checkbox"
          aria-describedby="shared-note"
          checked={state.shared.value}
          onChange={(event) => (state.shared.value = event.currentTarget.checked)}
        />
        <label for="shared">{t("Anyone with its address can play it")}</label>
        <p id="shared-note" class="help">
          {t("They can then see its answers. Leave this off for a lesson that counts.")}
        </p>
      </div>
    </div>
  );
}
