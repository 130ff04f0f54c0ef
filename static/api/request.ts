/** Every HTTP request goes through this file. The linter refuses `fetch` anywhere else. */

import { t } from "../text/translate";
import { type Progress, progressBar } from "./progressBar";
import { randomName } from "./randomName";

export class ApiError extends Error {
  constructor(
    readonly why: string,
    readonly field = "",
    /** The HTTP status, or 0 if there was no answer. */
    readonly status = 0,
  ) {
    super(why);
  }
}

interface Options {
  /** By default, POST if there is a body and GET if there is none. */
  method?: string;
  /** A file or text is sent as it is, and anything else as JSON. */
  body?: object | string;
  headers?: Record<string, string>;
  cache?: RequestCache;
  signal?: AbortSignal;
}

const noAnswer = () => t("The server did not answer. Try again.");

/** The response, whatever its status. Throws an `ApiError` if none comes. */
export async function request(url: string, { method, body, ...rest }: Options = {}): Promise<Response> {
  try {
    // biome-ignore lint/style/noRestrictedGlobals: this is the one wrapper
    return await fetch(url, {
      method: method ?? (body ? "POST" : "GET"),
      ...rest,
      body: typeof body === "string" || body instanceof Blob ? body : body && JSON.stringify(body),
    });
  } catch {
    throw new ApiError(noAnswer());
  }
}

const FIRST_LOOK_MS = 700;
const NEXT_LOOK_MS = 400;
const FAILURE_SHOWN_MS = 10_000;
/** How often to ask about work that the server has not heard of. A file can take minutes to get there. */
const MOST_MISSES = { plain: 2, file: 750 };

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Shows how far the server has come with the work of this name, until that is over or `stop` is aborted. */
export async function followProgress(name: string, stop: AbortSignal, sendsFile: boolean): Promise<void> {
  const bar = progressBar();
  stop.addEventListener("abort", bar.remove);
  await pause(FIRST_LOOK_MS);
  for (let misses = 0; !stop.aborted && misses < MOST_MISSES[sendsFile ? "file" : "plain"]; ) {
    const asked = request(`/progress/${name}`, { signal: stop });
    const progress: Progress | null = await asked.then((answer) => answer.json()).catch(() => null);
    if (stop.aborted || (progress?.over && !progress.words)) break;
    if (!progress) misses++;
    if (progress || sendsFile) bar.show(progress ?? { words: t("Sending the file…") });
    await pause(progress?.over ? FAILURE_SHOWN_MS : NEXT_LOOK_MS);
    if (progress?.over) break;
  }
  bar.remove();
}

/** A successful response from the REST API. A refusal is thrown as an `ApiError`. Slow work shows its progress. */
export async function apiResponse(path: string, options: Options = {}): Promise<Response> {
  const [name, following] = [randomName(), new AbortController()];
  void followProgress(name, following.signal, options.body instanceof Blob);
  const headers = { ...options.headers, "X-Progress": name };
  const response = await request(`/api${path}`, { ...options, headers }).finally(() => following.abort());
  if (response.ok) return response;
  const refusal = await response.json().catch(() => null);
  throw new ApiError(refusal?.why ?? noAnswer(), refusal?.field, response.status);
}

/** The REST API's JSON answer. It needs no seat in a market: see `api` for a call as this page's seat. */
export async function call<T>(path: string, options?: Options): Promise<T> {
  const response = await apiResponse(path, options);
  return response.json().catch(() => {
    throw new ApiError(noAnswer());
  });
}

/** The headers that make a request as a market's instructor. With no market, there are none. */
export function asInstructor(code: string | undefined): Record<string, string> {
  return code ? { "X-Market": code, "X-As": "instructor" } : {};
}

export function query(values: Record<string, string | number | boolean | null | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value != null && value !== false && value !== "");
  return `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** Whether the web server can be reached. It serves a static file without the worker or the database. */
export function serverAnswers(withinMs: number): Promise<boolean> {
  return request("/static/icon.svg", { cache: "no-store", signal: AbortSignal.timeout(withinMs) }).then(
    () => true,
    () => false,
  );
}
