/** A form with `data-once` ignores a second click, whose answer would be about what the first had already done. */
export function sendFormsOnce(): void {
  let sent = new WeakSet<EventTarget>();
  document.addEventListener("submit", (event) => {
    const form = event.target as HTMLFormElement;
    if (!form.hasAttribute("data-once")) return;
    if (sent.has(form)) event.preventDefault();
    sent.add(form);
  });
  // The back button can bring this page back as it was left.
  window.addEventListener("pageshow", () => {
    sent = new WeakSet();
  });
}
