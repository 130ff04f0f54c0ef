/** A step's question, with the engine's answer beside it. */

import type { DraftQuestion } from "../generated/types";
import { t } from "../text/translate";
import type { Choices } from "../ui/forms";
import { ChoiceList } from "./ChoiceList";
import type { Question } from "./draft";
import { Prose } from "./Prose";

const ASKS: Choices = [
  ["first", t("Whom an order trades with first")],
  ["shares", t("How many shares an order trades")],
  ["price", t("The price of the last trade")],
  ["open", t("What is left of an order")],
  ["spread", t("The spread afterwards")],
  ["position", t("A trader's position")],
  ["profit", t("A trader's profit")],
  ["alert", t("Whom surveillance names")],
  ["result", t("Another figure of the result")],
];
const ABOUT_NO_ORDER = ["alert", "result"];

/** The answer that each explanation was written for. */
const explained = new Map<string, string>();

interface Props {
  question: Question;
  /** It is missing until the server has answered. */
  checked?: DraftQuestion;
  stale: boolean;
  /** The orders of the steps up to this one, which comes last. */
  orders: (string | null)[];
  onChange: (changes: Question, typedIn?: string) => void;
}

export function QuestionForm({ question, checked, stale, orders, onChange }: Props) {
  const ask = question.ask ?? "first";
  const named = [...new Set(orders)].filter((id) => id !== null);
  const own = orders.at(-1) ?? "";
  const subjects: Choices = [
    ...named.map((id): [string, string] => [id, t("Order {id}", { id })]),
    ["DEALER", t("The odd-lot dealer")],
    ["MAKER", t("The market maker")],
  ];
  const unnamed = ask === "price" ? "" : own;
  const order = question.order ?? unnamed;

  function askAbout(next: string) {
    const needsOrder = !(own || next === "price" || ABOUT_NO_ORDER.includes(next));
    const kept = ABOUT_NO_ORDER.includes(next) ? undefined : question.order;
    const path = next === "result" ? "books.0.phase" : undefined;
    const order = needsOrder ? (kept ?? named.at(-1)) : kept;
    onChange({ ask: next, order, path, choices: undefined, labels: undefined });
  }

  const key = `${own} ${question.explain}`;
  if (checked?.answer && !stale && !explained.has(key)) explained.set(key, checked.answer);
  const was = question.explain && !stale && checked?.answer && explained.get(key);
  return (
    <>
      <div class="fields">
        <label class="field">
          {t("Ask about")}
          <select value={ask} onChange={(event) => askAbout(event.currentTarget.value)}>
            {ASKS.map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </label>
        {!ABOUT_NO_ORDER.includes(ask) && (
          <label class="field">
            {t("Which order")}
            <select value={order} onChange={(event) => onChange({ order: event.currentTarget.value || undefined })}>
              {ask === "price" && <option value="">{t("Any order")}</option>}
              {order && !subjects.some(([value]) => value === order) && <option value={order}>{order}</option>}
              {subjects.map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </select>
          </label>
        )}
      </div>
      {ask === "result" && (
        <Prose
          label={t("Its path in the result, such as books.0.cop")}
          value={question.path}
          onChange={(path) => onChange({ path }, "path")}
        />
      )}
      <Prose
        label={t("The question")}
        rows={2}
        value={question.text}
        placeholder={checked?.usual_text}
        onChange={(text) => onChange({ text }, "text")}
      />
      <p class="why engine-answer" role="status" aria-busy={stale}>
        {t("The engine's answer:")} <b>{checked?.answer || "…"}</b>
      </p>
      {checked && <ChoiceList question={question} checked={checked} subjects={subjects} onChange={onChange} />}
      <Prose
        label={t("Explanation, shown after the answer")}
        rows={2}
        value={question.explain}
        onChange={(explain) => onChange({ explain }, "explain")}
      />
      {was && was !== checked.answer && (
        <p class="changed-answer" role="status">
          {t("The answer was {answer} before your changes. Check that the explanation still holds.", { answer: was })}
        </p>
      )}
    </>
  );
}
