/** The socket. It reconnects, notices a stopped worker or a missed frame, and sends again what was not answered. */

import { signal } from "@preact/signals";
import { randomName } from "../common/page";
import { language, t } from "../common/words";
import { SEAT_HEADERS } from "./api";
import { notify } from "./notices";
import { page, standing } from "./state";
import type { Answer, Frame } from "./types";
import { takeFrame, takeOverview, takeStatement, takeXray } from "./updates";

export type Link = "connecting" | "live" | "offline" | "worker_away" | "trouble" | "signed_out";

const WORKER_SILENCE_MS = 3_500;
const SOCKET_SILENCE_MS = 7_000;
const ASK_AGAIN_MS = 2_000;
// After this long the market has moved on, and an order is no longer what its sender would want.
const GIVE_UP_MS = 45_000;
// A forgotten tab would keep its market's bots trading for ever.
const UNWATCHED_MS = 15 * 60_000;
const LONGEST_WAIT_MS = 3_000;

interface Pending {
  text: string;
  since: number;
  sent: number;
  resolve: (answer: Answer) => void;
}

export const link = signal<Link>("connecting");
export const trouble = signal("");
/** This tab's name for cancel on disconnect. It outlives a reload. */
export const connection = sessionStorage.getItem("connection") ?? randomName();
sessionStorage.setItem("connection", connection);

/** Every message, by its type, for the parts of the page that have their own use for one. */
export const messages = new EventTarget();

const pending = new Map<string, Pending>();
let socket: WebSocket | null = null;
let latest: { epoch: string; number: number } | null = null;
let failures = 0;
let heard = 0;
let framed = 0;
let looked = 0;
let watched = 0;
let dozing = false;

const refused = (why: string): Answer => ({ ok: false, reason: "unavailable", why, field: "" });

export function send(command: object): Promise<Answer> {
  if (link.value !== "live") return Promise.resolve(refused(t("Not sent: the exchange cannot be reached just now.")));
  const ref = randomName();
  return new Promise((resolve) => {
    const waiting = { text: JSON.stringify({ ...command, ref }), since: performance.now(), sent: 0, resolve };
    pending.set(ref, waiting);
    transmit(waiting);
  });
}

/** For a button, which has no field to show a refusal beside. */
export async function act(command: object): Promise<boolean> {
  const answer = await send(command);
  if (!answer.ok) notify("warning", t("Refused"), answer.why);
  return answer.ok;
}

export function connect(): void {
  open();
  setInterval(watch, 500);
}

function open(): void {
  const query = `connection=${connection}&language=${language}${page.instructor ? "&as=instructor" : ""}`;
  const opened = new WebSocket(`${location.origin.replace("http", "ws")}/ws/${page.code}/?${query}`);
  socket = opened;
  heard = performance.now();
  opened.onopen = () => {
    failures = 0;
    heard = framed = looked = performance.now();
  };
  opened.onmessage = (event) => receive(JSON.parse(event.data));
  opened.onclose = lose;
}

function hangUp(opened: WebSocket): void {
  opened.onopen = opened.onmessage = opened.onclose = null;
  opened.close();
  socket = latest = null;
}

/** A tab that is out of sight for long lets go of its socket, unless that would cancel its orders. */
function dozeOrWake(now: number): void {
  if (!document.hidden || standing.value?.guarded.includes(connection)) watched = now;
  if (socket && now - watched > UNWATCHED_MS) {
    hangUp(socket);
    [dozing, link.value] = [true, "connecting"];
  } else if (dozing && watched === now) {
    dozing = false;
    open();
  }
}

function lose(): void {
  if (!socket) return;
  hangUp(socket);
  if (link.value !== "signed_out") link.value = "offline";
  if (++failures % 3 === 0) void checkSeat();
  // Spread out, so that a whole class does not come back in the same instant.
  setTimeout(open, Math.min(300 * failures, LONGEST_WAIT_MS) * (0.5 + Math.random()));
}

/** A refused socket does not say why, so ask whether the seat is still ours. */
async function checkSeat(): Promise<void> {
  const response = await fetch("/api/orders?limit=1", { headers: SEAT_HEADERS }).catch(() => null);
  if (response?.status !== 401) return;
  link.value = "signed_out";
  // An instructor's page still shows hidden orders and the class's accounts.
  if (page.instructor) location.reload();
}

// biome-ignore lint/suspicious/noExplicitAny: each type of message has its own shape
function receive(message: any): void {
  heard = performance.now();
  switch (message.type) {
    case "overview":
      latest = message.frame;
      framed = heard;
      takeOverview(message);
      link.value = "live";
      break;
    case "frame":
      follow(message);
      break;
    case "xray":
      takeXray(message);
      break;
    case "statement":
      takeStatement(message);
      break;
    case "answer":
      settle(message.ref, message);
      break;
    case "trouble":
      [link.value, trouble.value, latest] = ["trouble", message.why, null];
      settle(message.ref, refused(message.why));
      break;
    case "moved":
      location.reload();
  }
  messages.dispatchEvent(new CustomEvent(message.type, { detail: message }));
}

function follow(frame: Frame): void {
  framed = heard;
  if (latest?.epoch === frame.epoch && latest.number + 1 === frame.number) {
    latest = frame;
    takeFrame(frame);
    link.value = "live";
  } else {
    if (latest) looked = 0;
    latest = null;
    look();
  }
}

function look(): void {
  if (performance.now() - looked < ASK_AGAIN_MS) return;
  looked = performance.now();
  socket?.send('{"action":"look"}');
}

function settle(ref: string, answer: Answer): void {
  pending.get(ref)?.resolve(answer);
  pending.delete(ref);
}

function transmit(waiting: Pending): void {
  waiting.sent = performance.now();
  if (socket?.readyState === WebSocket.OPEN) socket.send(waiting.text);
}

function watch(): void {
  const now = performance.now();
  dozeOrWake(now);
  if (socket && now - heard > SOCKET_SILENCE_MS) lose();
  if (socket?.readyState === WebSocket.OPEN) {
    if (now - framed > WORKER_SILENCE_MS && link.value !== "trouble") link.value = "worker_away";
    if (!latest) look();
  }
  for (const [ref, waiting] of pending) {
    if (now - waiting.since > GIVE_UP_MS) {
      settle(ref, refused(t("The exchange did not confirm this. Check your orders before you send it again.")));
    } else if (link.value === "live" && now - waiting.sent > ASK_AGAIN_MS) {
      transmit(waiting);
    }
  }
}
