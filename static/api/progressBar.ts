/** A bar at the foot of the page, for work that keeps the reader waiting. */

import { count } from "../text/format";
import { t } from "../text/translate";

/** `Progress` in webui/jobs/progress.py. */
export interface Progress {
  words: string;
  done?: number;
  total?: number;
  over?: boolean;
}

export interface ProgressBar {
  show(progress: Progress): void;
  remove(): void;
}

export function progressBar(): ProgressBar {
  const box = Object.assign(document.createElement("div"), { className: "job-progress" });
  const [words, figures] = [document.createElement("span"), document.createElement("span")];
  const bar = document.createElement("progress");
  // A screen reader says the words when they change, and leaves out the count, which changes all the time.
  words.setAttribute("role", "status");
  box.append(words, figures, bar);
  return {
    show({ words: text, done = 0, total = 0, over = false }) {
      // Anything outside an open dialog is under its backdrop.
      if (!box.isConnected) (document.querySelector("dialog[open]") ?? document.body).append(box);
      if (words.textContent !== text) words.textContent = text;
      figures.textContent = total ? t("{done} of {total}", { done, total }) : done ? count(done) : "";
      box.classList.toggle("failed", over);
      bar.setAttribute("aria-label", text);
      if (total) Object.assign(bar, { max: total, value: done });
      else bar.removeAttribute("value");
    },
    remove: () => box.remove(),
  };
}
