/** Keeps "Live now" up to date while a student's page is in sight. */

import { request } from "../api/request";

const ASK_EVERY_MS = 10_000;

const cards = document.getElementById("live-now") as HTMLElement;

async function refresh(): Promise<void> {
  if (document.hidden) return;
  const answer = await request(cards.dataset.address ?? "");
  // A student who has signed out is redirected to a form, which does not belong here.
  if (!answer.ok || answer.redirected) return;
  const fresh = document.createElement("div");
  fresh.innerHTML = await answer.text();
  // Replacing cards that have not changed would drop the focus, and have them read aloud again.
  if (fresh.innerHTML !== cards.innerHTML) cards.replaceChildren(...fresh.childNodes);
}

const tryToRefresh = () => refresh().catch(() => null);
setInterval(tryToRefresh, ASK_EVERY_MS);
document.addEventListener("visibilitychange", tryToRefresh);
