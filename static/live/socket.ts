/** The socket. It reconnects, notices a stopped worker or a missed frame, and sends again what was not answered. */

import { signal } from "@preact/signals";
import { randomName } from "../api/randomName";
import { type ApiError, serverAnswers } from "../api/request";
import { api, page } from "../api/seat";
import type { AbridgedFrame, AcceptedMessage, RefusedMessage, SocketMessage } from "../generated/types";
import { language } from "../text/locale";
import { t } from "../text/translate";
import { notify } from "./notices";
import { standing } from "./state";
import { applyFrame, applyOverview, applyStatement, applyXray } from "./updates";

export type Answer = Omit<AcceptedMessage, "type" | "ref"> | Omit<RefusedMessage, "type" | "ref">;
export type ConnectionStatus = "connecting" | "live" | "offline" | "worker_away" | "trouble" | "signed_out";

const WORKER_SILENCE_MS = 3_500;
const SOCKET_SILENCE_MS = 7_000;
const SLOW_ANSWER_MS = 1_200;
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

export const connectionStatus = signal<ConnectionStatus>("connecting");
/** Whether a command has waited for its answer for longer than is usual. */
export const answerIsLate = signal(false);
export const pauseReason = signal("");
/** This tab's name for cancel on disconnect. It outlives a reload. */
export const connection = sessionStorage.getItem("connection") ?? randomName();
sessionStorage.setItem("connection", connection);

/** Dispatches every message as an event named for its type, for components to listen to. */
export const messages = new EventTarget();

const pending = new Map<string, Pending>();
let socket: WebSocket | null = null;
let latest: { epoch: string; number: number } | null = null;
let failures = 0;
let lastMessageAt = 0;
let lastFrameAt = 0;
let overviewAskedAt = 0;
let diagnosedAt = 0;
let lastVisibleAt = 0;
let suspended = false;

const refused = (why: string): Answer => ({ ok: false, reason: "unavailable", why, field: "" });

export function send(command: object): Promise<Answer> {
  if (connectionStatus.value !== "live")
    return Promise.resolve(refused(t("Not sent: the exchange cannot be reached just now.")));
  const ref = randomName();
  return new Promise((resolve) => {
    const waiting = { text: JSON.stringify({ ...command, ref }), since: performance.now(), sent: 0, resolve };
    pending.set(ref, waiting);
    transmit(waiting);
  });
}

/** For a button, which has no field to show a refusal beside. */
export async function sendOrWarn(command: object): Promise<boolean> {
  const answer = await send(command);
  if (!answer.ok) notify("warning", t("Refused"), answer.why);
  return answer.ok;
}

export function connect(): void {
  open();
  setInterval(checkTimeouts, 500);
  // The socket stays open, because the server may be on this very machine. Its next frame would say so.
  addEventListener("offline", () => {
    if (connectionStatus.value === "live") connectionStatus.value = "offline";
  });
}

function open(): void {
  const query = `connection=${connection}&language=${language}${page.instructor ? "&as=instructor" : ""}`;
  const opened = new WebSocket(`${location.origin.replace("http", "ws")}/ws/${page.code}/?${query}`);
  socket = opened;
  lastMessageAt = performance.now();
  opened.onopen = () => {
    failures = 0;
    lastMessageAt = lastFrameAt = overviewAskedAt = performance.now();
  };
  opened.onmessage = (event) => receive(JSON.parse(event.data));
  opened.onclose = reconnect;
}

function closeSocket(opened: WebSocket): void {
  opened.onopen = opened.onmessage = opened.onclose = null;
  opened.close();
  socket = latest = null;
}

/** A tab that has been hidden for a long time closes its socket, unless that would cancel its orders. */
function suspendOrResume(now: number): void {
  if (!document.hidden || standing.value?.guarded.includes(connection)) lastVisibleAt = now;
  if (socket && now - lastVisibleAt > UNWATCHED_MS) {
    closeSocket(socket);
    [suspended, connectionStatus.value] = [true, "connecting"];
  } else if (suspended && lastVisibleAt === now) {
    suspended = false;
    open();
  }
}

function reconnect(): void {
  if (!socket) return;
  closeSocket(socket);
  if (connectionStatus.value !== "signed_out") connectionStatus.value = "offline";
  if (++failures % 3 === 0) void checkSeat();
  // Spread out, so that a whole class does not come back in the same instant.
  setTimeout(open, Math.min(300 * failures, LONGEST_WAIT_MS) * (0.5 + Math.random()));
}

/** A refused socket does not say why, so ask whether the seat is still ours and the market is still open. */
async function checkSeat(): Promise<void> {
  const refusal = await api("/market").then(
    () => null,
    (error: ApiError) => error,
  );
  // An archived market's page leads on to its results.
  if (refusal?.status === 409) return location.reload();
  if (refusal?.status !== 401) return;
  connectionStatus.value = "signed_out";
  // An instructor's page still shows hidden orders and the class's accounts.
  if (page.instructor) location.reload();
}

function receive(message: SocketMessage): void {
  lastMessageAt = performance.now();
  switch (message.type) {
    case "overview":
      latest = message.frame;
      lastFrameAt = lastMessageAt;
      applyOverview(message);
      connectionStatus.value = "live";
      break;
    case "frame":
      receiveFrame(message);
      break;
    case "xray":
      applyXray(message);
      break;
    case "statement":
      applyStatement(message);
      break;
    case "answer":
      resolvePending(message.ref, message);
      break;
    case "trouble":
      [connectionStatus.value, pauseReason.value, latest] = ["trouble", message.why, null];
      resolvePending(message.ref, refused(message.why));
      break;
    case "moved":
      location.reload();
  }
  messages.dispatchEvent(new CustomEvent(message.type, { detail: message }));
}

function receiveFrame(frame: AbridgedFrame): void {
  lastFrameAt = lastMessageAt;
  if (latest?.epoch === frame.epoch && latest.number + 1 === frame.number) {
    latest = frame;
    applyFrame(frame);
    connectionStatus.value = "live";
  } else {
    if (latest) overviewAskedAt = 0;
    latest = null;
    askForOverview();
  }
}

function askForOverview(): void {
  if (performance.now() - overviewAskedAt < ASK_AGAIN_MS) return;
  overviewAskedAt = performance.now();
  socket?.send('{"action":"look"}');
}

function resolvePending(ref: string, answer: Answer): void {
  pending.get(ref)?.resolve(answer);
  pending.delete(ref);
  if (!pending.size) answerIsLate.value = false;
}

function transmit(waiting: Pending): void {
  waiting.sent = performance.now();
  if (socket?.readyState === WebSocket.OPEN) socket.send(waiting.text);
}

/** A dead network and a stopped worker are equally silent. The worker is at fault only if the web server answers. */
async function diagnoseSilence(): Promise<void> {
  diagnosedAt = performance.now();
  const silentSince = lastFrameAt;
  const status = (await serverAnswers(ASK_AGAIN_MS)) ? "worker_away" : "offline";
  const explained = ["trouble", "signed_out"].includes(connectionStatus.value);
  if (socket && lastFrameAt === silentSince && !explained) connectionStatus.value = status;
}

function checkTimeouts(): void {
  const now = performance.now();
  suspendOrResume(now);
  if (socket && now - lastMessageAt > SOCKET_SILENCE_MS) reconnect();
  if (socket?.readyState === WebSocket.OPEN) {
    if (now - Math.max(lastFrameAt, diagnosedAt) > WORKER_SILENCE_MS) void diagnoseSilence();
    if (!latest) askForOverview();
  }
  for (const [ref, waiting] of pending) {
    if (now - waiting.since > GIVE_UP_MS) {
      resolvePending(ref, refused(t("The exchange did not confirm this. Check your orders before you send it again.")));
    } else if (connectionStatus.value === "live" && now - waiting.sent > ASK_AGAIN_MS) {
      transmit(waiting);
    }
  }
  answerIsLate.value = [...pending.values()].some(({ since }) => now - since > SLOW_ANSWER_MS);
}
