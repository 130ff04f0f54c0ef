/** The market that this page belongs to, and requests as the reader's seat in it. */

import type { MarketPage } from "../generated/types";
import { pageData } from "./pageData";
import { apiResponse, call } from "./request";
import { saveFile } from "./saveFile";

export const page = pageData<MarketPage>();

const headers = { "X-Market": page.code, "X-As": page.instructor ? "instructor" : "student" };

export function api<T>(path: string, method = "GET", body?: object): Promise<T> {
  return call(path, { method, headers, body });
}

export async function download(path: string): Promise<void> {
  const response = await apiResponse(path, { headers });
  const name = response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)?.[1] ?? "";
  saveFile(name, await response.blob());
}
