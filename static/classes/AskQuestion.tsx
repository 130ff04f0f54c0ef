/** The form for an unplanned question: one that the instructor types, or one about the book on show. */

import { useEffect, useRef } from "preact/hooks";
import { letterOf } from "../lessons/Choices";
import { header, members, symbol } from "../live/state";
import { SIDES } from "../rules/labels";
import { t } from "../text/translate";
import { type Choices, type FieldSpec, Fields, filledIn, OtherRefusal, useForm } from "../ui/forms";
import { busy, send } from "./unplannedPoll";

const KINDS: Choices = [
  ["typed", t("A question of my own")],
  ["spread", t("The book: what is the spread?")],
  ["best_ask", t("The book: at what price can you buy at once?")],
  ["best_bid", t("The book: at what price can you sell at once?")],
  ["allocation", t("A market order: who would get what?")],
  ["last_price", t("A market order: at what price would it end?")],
];
const KIND: FieldSpec = { name: "ask", label: t("Ask about"), choices: KINDS };

const same = (names: string[]): Choices => names.map((name) => [name, name]);

function typedFields(choices: string[]): FieldSpec[] {
  const lettered = choices.map((choice, index): [string, string] => [String(index), `${letterOf(index)}. ${choice}`]);
  return [
    { name: "text", label: t("The question") },
    { name: "choices", label: t("Choices, one on each line"), kind: "long", help: t("Leave empty for Yes and No.") },
    {
      name: "right",
      label: t("Right answer"),
      choices: [["", t("None, or I will say when I reveal")], ...lettered],
      help: t("If the class can see this screen, say it when you reveal."),
    },
    ...(symbol.value ? [{ name: "book", label: t("Show the book with it"), kind: "check" } as const] : []),
  ];
}

function orderFields(): FieldSpec[] {
  const venues = header.value?.venues.map(({ name }) => name) ?? [];
  return [
    { name: "side", label: t("Side"), choices: Object.entries(SIDES), half: true },
    { name: "quantity", label: t("Quantity"), kind: "whole", half: true },
    { name: "member", label: t("Member"), choices: same(members.value), help: t("The order is not really sent.") },
    ...(venues.length > 1 ? [{ name: "venue", label: t("Venue"), choices: same(venues) }] : []),
  ];
}

export function AskQuestion({ onAsked }: { onAsked?: () => void }) {
  const element = useRef<HTMLFormElement>(null);
  useEffect(() => element.current?.closest("dialog")?.querySelector<HTMLElement>("[name=text]")?.focus(), []);
  const form = useForm({ quantity: "500" });
  const ask = String(filledIn(form, [KIND]).ask);
  const lines = String(form.values.value.choices ?? "").split("\n");
  const typed = lines.map((line) => line.trim()).filter(Boolean);
  const choices = typed.length ? typed : [t("Yes"), t("No")];
  const isAboutOrder = ask === "allocation" || ask === "last_price";
  const fields = [KIND, ...(ask === "typed" ? typedFields(choices) : isAboutOrder ? orderFields() : [])];

  async function submit(event: Event) {
    event.preventDefault();
    const values = filledIn(form, fields);
    const { text = "", right, book } = values;
    const shown = symbol.value?.symbol;
    form.refusal.value = await (ask === "typed"
      ? send("/poll/typed", "POST", { text, choices, right, symbol: book ? shown : undefined })
      : send("/poll/book", "POST", { ...values, symbol: shown }));
    if (!form.refusal.value) onAsked?.();
  }

  return (
    <form ref={element} class="command" aria-label={t("Ask a question")} onSubmit={submit}>
      <Fields form={form} fields={fields} />
      <OtherRefusal form={form} fields={fields} />
      <button type="submit" class="primary" aria-busy={busy.value}>
        {t("Ask the class")}
      </button>
    </form>
  );
}
