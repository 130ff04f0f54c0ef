/** The queue's page. Asking for one's place also shows the server that one is still there. */

import { request } from "../api/request";
import "../styles/homework.css";

const RETRY_SECONDS = 5;

async function keepAsking(place: HTMLElement): Promise<void> {
  let seconds = Number(place.dataset.place);
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, seconds * 1_000));
    const response = await request("place/").catch(() => null);
    const wait: { sentence?: string; seconds?: number } = (await response?.json().catch(() => null)) ?? {};
    // The page itself says what became of a market that is gone, or of a session that has ended.
    if (wait.sentence === "" || response?.status === 404 || response?.redirected) return location.reload();
    if (wait.sentence && place.textContent !== wait.sentence) place.textContent = wait.sentence;
    seconds = wait.seconds ?? RETRY_SECONDS;
  }
}

const place = document.querySelector<HTMLElement>("[data-place]");
if (place) void keepAsking(place);
