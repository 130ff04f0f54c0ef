/** Shows the progress of the work that a plain form or link starts. */

import { randomName } from "./randomName";
import { followProgress } from "./request";

let following = new AbortController();

/** A form or a link cannot send a header, so the work's name goes in a cookie that lasts just long enough. */
function follow(sendsFile: boolean): void {
  const name = randomName();
  // biome-ignore lint/suspicious/noDocumentCookie: it must be set before the request leaves, so it cannot be awaited
  document.cookie = `exchange_sim_progress=${name}; max-age=3; path=/; samesite=strict`;
  following.abort();
  following = new AbortController();
  void followProgress(name, following.signal, sendsFile);
}

export function followFormsAndLinks(): void {
  window.addEventListener("submit", ({ target, defaultPrevented }) => {
    const form = target as HTMLFormElement;
    if (!defaultPrevented && form.method !== "dialog") follow(form.enctype === "multipart/form-data");
  });
  window.addEventListener("click", ({ target, defaultPrevented }) => {
    const link = (target as Element).closest?.<HTMLAnchorElement>("a[href]");
    if (!defaultPrevented && link?.protocol === location.protocol && link.host === location.host && !link.hash) {
      follow(false);
    }
  });
  // The back button can bring this page back as it was left.
  window.addEventListener("pagehide", () => following.abort());
}
