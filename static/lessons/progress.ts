/** What this browser remembers of each lesson that was taken alone. None of it is sent to the server. */

export interface Answer {
  choice: number;
  right: boolean;
}

export interface Progress {
  /** By the number of the step. */
  answers: Record<number, Answer>;
  stop: number;
  /** It stays true when the lesson is started again. */
  finished: boolean;
}

const keyOf = (slug: string) => `lesson ${slug}`;

export function progressOf(slug: string): Progress {
  try {
    const { answers, stop, finished } = JSON.parse(localStorage.getItem(keyOf(slug)) ?? "{}");
    return { answers: { ...answers }, stop: Number(stop) || 0, finished: finished === true };
  } catch {
    return { answers: {}, stop: 0, finished: false };
  }
}

export function saveProgress(slug: string, changes: Partial<Progress>): void {
  try {
    localStorage.setItem(keyOf(slug), JSON.stringify({ ...progressOf(slug), ...changes }));
  } catch {
    // A browser that stores nothing can still play the lesson.
  }
}

export function forgetProgress(slug: string): void {
  localStorage.removeItem(keyOf(slug));
}

export function scoreOf(answers: Progress["answers"]) {
  const given = Object.values(answers);
  return { right: given.filter((answer) => answer?.right).length, answered: given.length };
}
