/** One step of the lesson: its note, its question, and its place in the book. */

import type { ApiError } from "../api/request";
import type { CheckedDraft } from "../generated/types";
import { member, price, quantity, side } from "../sandbox/SandboxTicket";
import { t, tAs } from "../text/translate";
import { ignoreSecondTap } from "../ui/doubleTap";
import { type FieldSpec, Fields, filledIn, OtherRefusal, type Refusal, useForm } from "../ui/forms";
import { type Draft, type Question, type Step, stepsOf, withoutStep, withStep, withStepsSwapped } from "./draft";
import { Prose } from "./Prose";
import { QuestionForm } from "./QuestionForm";
import * as state from "./state";

interface Props {
  index: number;
  step: Step;
  checked: CheckedDraft;
  stale: boolean;
}

export function StepForm({ index, step, checked, stale }: Props) {
  const change = (changes: Step, typedIn = "") =>
    state.edit((draft) => withStep(draft, index, changes), typedIn && `${index} ${typedIn}`);
  const ask = (changes: Question, typedIn?: string) => change({ question: { ...step.question, ...changes } }, typedIn);
  return (
    <div class="scrolls">
      <h2>{t("Step {number}", { number: index + 1 })}</h2>
      <p class="incoming">{checked.played.steps[index]}</p>
      <details>
        <summary>{t("Change, move or remove this step")}</summary>
        <StepChanges key={`${state.edition.value} ${index} ${checked.played.steps[index]}`} index={index} step={step} />
      </details>
      <Prose
        label={t("Note, shown before this step is played")}
        rows={3}
        value={step.note}
        onChange={(note) => change({ note }, "note")}
      />
      {step.question && (
        <QuestionForm
          question={step.question}
          checked={checked.questions.find((one) => one.step === index)}
          stale={stale}
          orders={checked.orders.slice(0, index + 1)}
          onChange={ask}
        />
      )}
      <div class="buttons">
        {step.question ? (
          <button type="button" onClick={() => change({ question: undefined })}>
            {t("Remove the question")}
          </button>
        ) : (
          <button type="button" onClick={() => ask({ ask: checked.orders[index] ? "first" : "price" })}>
            {t("Add a question")}
          </button>
        )}
      </div>
    </div>
  );
}

/** A refusal names the whole path to its value, and a form knows the last part. */
export function refusalOf({ why, field }: ApiError): Refusal {
  return { why, field: field.split(".").at(-1) };
}

function fieldsOf(step: Step): FieldSpec[] {
  const anyMember = { ...member, choices: undefined };
  if ((step.action ?? "order") !== "order") return [anyMember, side, quantity, price].filter(({ name }) => step[name]);
  return [anyMember, side, quantity, { ...price, placeholder: tAs("no limit", "Market") }];
}

function StepChanges({ index, step }: { index: number; step: Step }) {
  const fields = fieldsOf(step);
  const form = useForm(Object.fromEntries(fields.map(({ name }) => [name, String(step[name] ?? "")])));
  async function make(change: (draft: Draft) => Draft, shown = index) {
    ignoreSecondTap();
    try {
      await state.editBook(change);
      state.choose(shown);
    } catch (error) {
      form.refusal.value = refusalOf(error as ApiError);
    }
  }
  function apply(event: Event) {
    event.preventDefault();
    const cleared = Object.fromEntries(fields.map(({ name }) => [name, undefined]));
    void make((draft) => withStep(draft, index, { ...cleared, ...filledIn(form, fields) }));
  }
  const move = (to: number) => make((draft) => withStepsSwapped(draft, index, to), to);
  return (
    <form class="command" onSubmit={apply}>
      <Fields form={form} fields={fields} />
      <OtherRefusal form={form} fields={fields} />
      <div class="buttons">
        {fields.length > 0 && <button type="submit">{t("Apply")}</button>}
        <button type="button" disabled={!index} onClick={() => move(index - 1)}>
          {t("Move up")}
        </button>
        <button
          type="button"
          disabled={index + 1 >= stepsOf(state.edited.value).length}
          onClick={() => move(index + 1)}
        >
          {t("Move down")}
        </button>
        <button type="button" onClick={() => make((draft) => withoutStep(draft, index))}>
          {t("Remove")}
        </button>
      </div>
    </form>
  );
}
