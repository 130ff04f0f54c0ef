import { signal } from "@preact/signals";

const narrow = matchMedia("(max-width: 900px)");

/** Whether the window is as narrow as the style sheets take a phone to be. */
export const phone = signal(narrow.matches);

narrow.addEventListener("change", () => (phone.value = narrow.matches));
