/** A lesson as the editor holds it, and changes to it. A question with no text or choices gets the engine's. */

import type { Scenario } from "../sandbox/scenario";

export interface Question {
  ask?: string;
  order?: string;
  path?: string;
  text?: string;
  choices?: string[];
  labels?: string[];
  explain?: string;
}

export type Step = Record<string, unknown> & { note?: string; question?: Question };
export type Draft = Scenario & { title?: string; summary?: string; takeaway?: string; steps?: Step[] | null };

export const stepsOf = (draft: Draft): Step[] => draft.steps ?? [];

export function withStep(draft: Draft, index: number, changes: Step): Draft {
  return { ...draft, steps: stepsOf(draft).map((step, at) => (at === index ? { ...step, ...changes } : step)) };
}

export function withoutStep(draft: Draft, index: number): Draft {
  return { ...draft, steps: stepsOf(draft).filter((_, at) => at !== index) };
}

/** Each place keeps its time, since times must not go back. */
export function withStepsSwapped(draft: Draft, one: number, other: number): Draft {
  const steps = stepsOf(draft);
  const swapped = (index: number) => steps[index === one ? other : index === other ? one : index];
  return { ...draft, steps: steps.map(({ at }, index) => ({ ...swapped(index), at })) };
}

/** Leaves out the prose, which changes no answer, so that typing it asks nothing of the server. */
export function withoutProse({ title, summary, takeaway, ...draft }: Draft): Draft {
  const steps = stepsOf(draft).map(({ note, question, ...step }) => ({
    ...step,
    question: question && { ...question, text: undefined, explain: undefined },
  }));
  return { ...draft, steps };
}

/** The book with the draft's words, if the book only adds to the draft's steps. */
export function withWordsOf(draft: Draft, book: Draft): Draft | null {
  const command = ({ note, question, ...step }: Step = {}) => JSON.stringify(step);
  const [written, steps] = [stepsOf(draft), stepsOf(book)];
  if (!written.every((step, index) => command(step) === command(steps[index]))) return null;
  const { title, summary, takeaway } = { ...book, ...draft };
  return { ...book, title, summary, takeaway, steps: steps.map((step, index) => written[index] ?? step) };
}

export function hasWords(draft: Draft): boolean {
  return Boolean(draft.title || stepsOf(draft).some(({ note, question }) => note || question));
}
