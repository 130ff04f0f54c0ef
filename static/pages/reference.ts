/** The API's reference: opens what a link points to, and sends a route's trial request. */

import "../styles/reference.css";
import { request } from "../api/request";
import { t } from "../text/translate";

const key = document.getElementById("key") as HTMLInputElement;

function openTarget(): void {
  const target = document.getElementById(location.hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
}

async function send(form: HTMLFormElement): Promise<void> {
  const fields = new FormData(form);
  const status = form.querySelector("output") as HTMLOutputElement;
  const shown = form.querySelector("pre") as HTMLPreElement;
  try {
    const response = await request(String(fields.get("path")), {
      method: form.dataset.method,
      headers: { Authorization: `Bearer ${key.value.trim()}` },
      body: fields.get("body") ?? undefined,
    });
    const isJson = response.headers.get("Content-Type")?.startsWith("application/json");
    const answer = isJson ? await response.json() : null;
    if (!key.value && answer?.token) key.value = answer.token;
    status.value = `${response.status} ${response.statusText}`;
    shown.textContent = isJson ? JSON.stringify(answer, null, 2) : t("The answer is a file.");
    shown.hidden = false;
  } catch {
    status.value = t("The server did not answer. Try again.");
    shown.hidden = true;
  }
}

for (const form of document.querySelectorAll<HTMLFormElement>("form.trial")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void send(form);
  });
}
addEventListener("hashchange", openTarget);
openTarget();
