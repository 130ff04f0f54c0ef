import { t } from "../common/words";
import { notify } from "./notices";
import { page } from "./state";

export class ApiError extends Error {
  constructor(
    readonly why: string,
    readonly field = "",
  ) {
    super(why);
  }
}

export const SEAT_HEADERS = { "X-Market": page.code, "X-As": page.instructor ? "instructor" : "student" };

async function call(path: string, method: string, body?: object): Promise<Response> {
  const options = { method, headers: SEAT_HEADERS, body: body && JSON.stringify(body) };
  const response = await fetch(`/api${path}`, options).catch(() => null);
  if (response?.ok) return response;
  const refusal = await response?.json().catch(() => null);
  throw new ApiError(refusal?.why ?? t("The server did not answer. Try again."), refusal?.field);
}

/** A call to the REST API as this page's seat. */
export async function api<T>(path: string, method = "GET", body?: object): Promise<T> {
  return (await call(path, method, body)).json();
}

export async function download(path: string): Promise<void> {
  const response = await call(path, "GET");
  const link = document.createElement("a");
  link.download = response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)?.[1] ?? "";
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function warn(error: ApiError): void {
  notify("warning", t("Refused"), error.why);
}
