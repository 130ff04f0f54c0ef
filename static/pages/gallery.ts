/** Ticks the lessons that were finished in this browser. */

import "../styles/gallery.css";
import { forgetProgress, progressOf, scoreOf } from "../lessons/progress";
import { t } from "../text/translate";
import "../ui/confirmForms";

const cardsIn = (parent: ParentNode) => [...parent.querySelectorAll<HTMLElement>("[data-lesson]")];
const forget = document.querySelector<HTMLElement>("[data-forget]");

function write(parent: Element, selector: string, text: string): void {
  parent.querySelector(selector)?.replaceChildren(text);
}

function showProgress(): void {
  for (const card of cardsIn(document)) {
    const { answers, stop, finished } = progressOf(card.dataset.lesson ?? "");
    const score = scoreOf(answers);
    const started = stop > 0 || score.answered > 0;
    const result = score.answered ? t("Done, with {right} of {answered} right", score) : t("Done");
    card.dataset.progress = finished ? "finished" : started ? "started" : "";
    write(card, ".state", finished ? `✓ ${result}` : started ? t("Started") : "");
  }
  for (const group of document.querySelectorAll(".group")) {
    const done = group.querySelectorAll("[data-progress=finished]").length;
    write(group, ".tally", done ? t("{done} of {lessons} done", { done, lessons: cardsIn(group).length }) : "");
  }
  if (forget) forget.hidden = !cardsIn(document).some((card) => card.dataset.progress);
}

forget?.addEventListener("click", () => {
  if (!confirm(t("Forget your answers and ticks in every lesson?"))) return;
  for (const card of cardsIn(document)) forgetProgress(card.dataset.lesson ?? "");
  showProgress();
});
showProgress();
// The Back button can bring this page back without loading it.
addEventListener("pageshow", showProgress);
