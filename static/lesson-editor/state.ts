/** The lesson that is being edited. Unsaved work is also kept in the browser, until it is saved or discarded. */

import { batch, computed, effect, signal } from "@preact/signals";
import { pageData } from "../api/pageData";
import { type ApiError, call } from "../api/request";
import { saveFile } from "../api/saveFile";
import type { CheckedDraft, DraftPreview, LessonEditorPage, SavedLesson, ScenarioText } from "../generated/types";
import { forgetProgress } from "../lessons/progress";
import { EMPTY, sandboxScenario } from "../sandbox/scenario";
import { type Draft, hasWords, stepsOf, withoutProse, withWordsOf } from "./draft";

interface Work {
  scenario: Draft;
  shared: boolean;
}

interface Saved extends Work {
  slug: string | null;
  version: number;
}

const MOST_UNDONE = 100;
const headers = { "X-As": "instructor" };
const page = pageData<LessonEditorPage>();
const opened: Saved = {
  slug: page.slug,
  version: page.version,
  shared: page.shared,
  scenario: (page.scenario ?? EMPTY) as Draft,
};
const storageKey = () => `lesson draft ${page.user} ${location.pathname}`;
const differ = (one: Work, other: Work) =>
  one.shared !== other.shared || JSON.stringify(one.scenario) !== JSON.stringify(other.scenario);
const kept = readKept();

/** Restored work keeps the version that it began from, so that it cannot overwrite a later save unnoticed. */
export const saved = signal<Saved>({ ...opened, version: (kept ?? opened).version });
export const edited = signal<Draft>((kept ?? opened).scenario);
export const shared = signal((kept ?? opened).shared);
export const restored = signal(kept !== null);
export const isChanged = computed(() => differ({ scenario: edited.value, shared: shared.value }, saved.value));
export const earlier = signal<Draft[]>([]);
/** Goes up when the whole lesson is replaced, which resets the forms. */
export const edition = signal(0);
export const problem = signal<ApiError | null>(null);
/** The sandbox's book, while it waits for leave to replace unsaved work. */
export const offered = signal<Draft | null>(null);

const wanted = signal(Number.POSITIVE_INFINITY);
/** The step on show, or -1 if there is none. */
export const chosen = computed(() => Math.min(wanted.value, stepsOf(edited.value).length - 1));

let lastTyped = "";

export function choose(step: number): void {
  wanted.value = step;
}

/** Typing that goes on in one `field` is undone at once, and not a letter at a time. */
export function edit(change: (draft: Draft) => Draft, field = ""): void {
  batch(() => {
    if (!field || field !== lastTyped) earlier.value = [...earlier.value.slice(-MOST_UNDONE), edited.value];
    edited.value = change(edited.value);
    problem.value = null;
  });
  lastTyped = field;
}

/** Makes a change to the book only if the server can play the result. */
export async function editBook(change: (draft: Draft) => Draft): Promise<CheckedDraft> {
  const checked = await check(change(edited.value));
  edit(change);
  return checked;
}

export function replace(draft: Draft): void {
  edit(() => draft);
  edition.value++;
}

export function undo(): void {
  const before = earlier.value;
  replace(before.at(-1) ?? edited.value);
  earlier.value = before.slice(0, -1);
}

export function discard(): void {
  batch(() => {
    [saved.value, shared.value, restored.value] = [opened, opened.shared, false];
    replace(opened.scenario);
  });
}

export function check(draft: Draft, step?: number): Promise<CheckedDraft> {
  return call("/lesson-drafts", { headers, body: { scenario: withoutProse(draft), step } });
}

export function preview(step?: number): Promise<DraftPreview> {
  return call("/lesson-drafts/preview", { headers, body: { scenario: edited.value, step } });
}

export async function save(asAnother = false): Promise<string> {
  const work = { scenario: edited.value, shared: shared.value };
  const body = { ...work, slug: asAnother ? null : saved.value.slug, version: saved.value.version };
  const answer = await call<SavedLesson>("/lesson-drafts/save", { headers, body });
  keep(null);
  history.replaceState(null, "", `/lessons/${answer.slug}/edit/`);
  forgetProgress(answer.slug);
  [saved.value, restored.value] = [{ ...work, ...answer }, false];
  return answer.slug;
}

export async function download(): Promise<void> {
  const { text } = await call<ScenarioText>("/lesson-drafts/file", { headers, body: { scenario: edited.value } });
  saveFile(`${edited.value.title?.trim().slice(0, 60) || "lesson"}.yaml`, text);
}

export async function remove(): Promise<void> {
  await call(`/own-lessons/${saved.value.slug}`, { method: "DELETE", headers });
  keep(null);
  location.assign("/lessons/");
}

function readKept(): Saved | null {
  try {
    const found: Saved | null = JSON.parse(localStorage.getItem(storageKey()) ?? "null");
    return found?.scenario && differ(found, opened) ? found : null;
  } catch {
    return null;
  }
}

/** Where the browser will not keep the work, it asks before the page is left. */
function keep(work: Saved | null): void {
  window.onbeforeunload = null;
  try {
    if (work) localStorage.setItem(storageKey(), JSON.stringify(work));
    else localStorage.removeItem(storageKey());
  } catch {
    if (work) window.onbeforeunload = (event) => event.preventDefault();
  }
}

function takeSandboxBook(): void {
  history.replaceState(null, "", location.pathname);
  const { expect, group, ...book }: Draft = sandboxScenario();
  const taken = hasWords(edited.value) ? withWordsOf(edited.value, book) : book;
  if (taken) [edited.value, restored.value] = [taken, false];
  else offered.value = book;
}

if (!page.scenario && new URLSearchParams(location.search).has("sandbox")) takeSandboxBook();
effect(() => keep(isChanged.value ? { ...saved.value, scenario: edited.value, shared: shared.value } : null));
