import { t } from "../common/words";
import { page } from "./state";

export class ApiError extends Error {
  constructor(
    readonly why: string,
    readonly field = "",
  ) {
    super(why);
  }
}

/** A call to the REST API as this page's seat. */
export async function api<T>(path: string, method = "GET", body?: object): Promise<T> {
  const headers = { "X-Market": page.code, "X-As": page.instructor ? "instructor" : "student" };
  const response = await fetch(`/api${path}`, { method, headers, body: body && JSON.stringify(body) }).catch(
    () => null,
  );
  const answer = await response?.json().catch(() => null);
  if (!response?.ok) throw new ApiError(answer?.why ?? t("The server did not answer. Try again."), answer?.field);
  return answer as T;
}
