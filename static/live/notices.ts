import { signal } from "@preact/signals";
import type { ApiError } from "../api/request";
import { t } from "../text/translate";

export interface Notice {
  key: number;
  tone: "fill" | "info" | "warning";
  title: string;
  text: string;
}

const SHOWN = 2;
const LIFE_MS = 7_000;
let issued = 0;

export const notices = signal<Notice[]>([]);

export function notify(tone: Notice["tone"], title: string, text: string): void {
  const key = ++issued;
  notices.value = [...notices.value, { key, tone, title, text }].slice(-SHOWN);
  setTimeout(() => dismiss(key), LIFE_MS);
}

export function dismiss(key: number): void {
  notices.value = notices.value.filter((notice) => notice.key !== key);
}

export function warn(error: ApiError): void {
  notify("warning", t("Refused"), error.why);
}
