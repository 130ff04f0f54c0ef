/** Sentences in the reader's language. The English must be a literal, so that `./run translations` can find it. */

import { count } from "./format";

type Values = Record<string, string | number>;

declare global {
  /** Each English sentence's French forms, singular first. A French page loads it before any module runs. */
  var catalogue: Map<string, string[]> | undefined;
}

/** Translates a sentence, and fills in each `{name}`. A number gets its thousands separators. */
export function t(sentence: string, values: Values = {}): string {
  return filled(globalThis.catalogue?.get(sentence)?.[0] ?? sentence, values);
}

/** For English that has two meanings: `tAs("a price", "Close")`. */
export function tAs(meaning: string, sentence: string, values: Values = {}): string {
  return filled(globalThis.catalogue?.get(`${meaning}\x04${sentence}`)?.[0] ?? sentence, values);
}

/** For a sentence that depends on a number, which fills `{count}`. Zero is plural in English and singular in French. */
export function tn(singular: string, plural: string, number: number, values: Values = {}): string {
  const size = Math.abs(number);
  const french = globalThis.catalogue?.get(singular)?.[size > 1 ? 1 : 0];
  return filled(french ?? (size === 1 ? singular : plural), { ...values, count: number });
}

function filled(sentence: string, values: Values): string {
  return sentence.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] ?? "";
    return typeof value === "number" ? count(value) : value;
  });
}
