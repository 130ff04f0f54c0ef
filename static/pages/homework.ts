/** The queue's page. Asking for one's place also shows the server that one is still there. */

import { request } from "../api/request";
import "../styles/homework.css";

const ASK_MS = 3_000;
// A market that needs no queue is ready within a second or two.
const FIRST_ASKS = 5;

async function ask(place: Element, asked = 0): Promise<void> {
  const response = await request("place/").catch(() => null);
  const sentence: string | undefined = (await response?.json().catch(() => null))?.sentence;
  // The page itself says what became of a market that is gone, or of a session that has ended.
  if (sentence === "" || response?.status === 404 || response?.redirected) return location.reload();
  if (sentence && place.textContent !== sentence) place.textContent = sentence;
  setTimeout(() => ask(place, asked + 1), asked < FIRST_ASKS ? ASK_MS / 4 : ASK_MS);
}

const place = document.querySelector("[data-place]");
if (place) void ask(place);
