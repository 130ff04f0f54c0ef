/** A question's choices. The engine suggests them, and they follow the book, until the author changes them. */

import type { DraftQuestion } from "../generated/types";
import { Problem } from "../playback/Narration";
import { t } from "../text/translate";
import type { Choices } from "../ui/forms";
import type { Question } from "./draft";

const MOST_CHOICES = 8;

interface Props {
  question: Question;
  checked: DraftQuestion;
  /** What the answer to a question about an order can be. */
  subjects: Choices;
  onChange: (changes: Question, typedIn?: string) => void;
}

export function ChoiceList({ question: { ask = "first", choices, labels }, checked, subjects, onChange }: Props) {
  const problem = <Problem problem={checked.problem ? { why: checked.problem } : null} />;
  const tick = (index: number) => <b class="done">{index === checked.right && `✓ ${t("Answer")}`}</b>;
  if (!choices) {
    return (
      <fieldset class="choice-list">
        <legend>{t("Choices")}</legend>
        {checked.labels.map((label, index) => (
          <p key={label} class="suggested">
            {label} {tick(index)}
          </p>
        ))}
        {problem}
        {checked.value && (
          <div class="buttons">
            <button type="button" class="plain" onClick={() => onChange({ choices: checked.choices })}>
              {t("Change the choices")}
            </button>
          </div>
        )}
      </fieldset>
    );
  }

  const offered: Choices = [...subjects, ["none", t("Nobody")]];
  const put = (list: string[], index: number, text: string) => list.map((one, at) => (at === index ? text : one));
  const others = (index: number) => (_: string, at: number) => at !== index;
  const add = (choice: string, label: string) =>
    onChange({ choices: [...choices, choice], labels: labels && [...labels, label] });
  const unused = ask === "first" ? offered.find(([value]) => !choices.includes(value))?.[0] : "";
  const lacksAnswer = checked.right === null && checked.value && !checked.choices.includes(checked.value);
  return (
    <fieldset class="choice-list">
      <legend>{t("Choices")}</legend>
      {choices.map((choice, index) => {
        const name = t("Choice {number}", { number: index + 1 });
        const change = (event: Event) =>
          onChange({ choices: put(choices, index, (event.currentTarget as HTMLInputElement).value) }, name);
        return (
          <div key={index} class="own-choice">
            {ask === "first" ? (
              <select aria-label={name} value={choice} onChange={change}>
                {!offered.some(([value]) => value === choice) && <option value={choice}>{choice}</option>}
                {offered.map(([value, label]) => (
                  <option key={value} value={value}>
                    {label}
                  </option>
                ))}
              </select>
            ) : choice === "none" ? (
              <span>{checked.labels[index]}</span>
            ) : (
              <input type="text" aria-label={name} autocomplete="off" value={choice} onInput={change} />
            )}
            {labels && (
              <input
                type="text"
                aria-label={t("Words of choice {number}", { number: index + 1 })}
                value={labels[index]}
                onInput={(event) => onChange({ labels: put(labels, index, event.currentTarget.value) }, `${name}*`)}
              />
            )}
            {tick(index)}
            <button
              type="button"
              class="icon"
              aria-label={t("Remove choice {number}", { number: index + 1 })}
              disabled={choices.length <= 2}
              onClick={() =>
                onChange({ choices: choices.filter(others(index)), labels: labels?.filter(others(index)) })
              }
            >
              ✕
            </button>
          </div>
        );
      })}
      {problem}
      <div class="buttons">
        {lacksAnswer && choices.length < MOST_CHOICES && (
          <button type="button" onClick={() => add(checked.value, checked.answer)}>
            {t("Add the engine's answer")}
          </button>
        )}
        {unused !== undefined && choices.length < MOST_CHOICES && (
          <button type="button" class="plain" onClick={() => add(unused, "")}>
            {t("Add a choice")}
          </button>
        )}
        {!labels && checked.right !== null && (
          <button type="button" class="plain" onClick={() => onChange({ labels: checked.labels })}>
            {t("Reword them")}
          </button>
        )}
        <button type="button" class="plain" onClick={() => onChange({ choices: undefined, labels: undefined })}>
          {t("Use the engine's choices")}
        </button>
      </div>
    </fieldset>
  );
}
