/** What the teaching routes send. */

import type { Print, Rules, SymbolView, Venue } from "./market";
import type { Price } from "./prices";

export interface Line {
  kind: "order" | "fill" | "change" | "refusal" | "session";
  text: string;
  print?: Print;
}

export interface Frame {
  view: SymbolView;
  /** How many of the act's lines have happened. */
  told: number;
  mine: number[];
}

/** One command: the book before it, and after each of its fills. */
export interface Act {
  title: string;
  at: number;
  date: string;
  time: number;
  venues: Venue[];
  allocation: Record<string, string[]>;
  lines: Line[];
  frames: Frame[];
}

export interface Question {
  text: string;
  choices: string[];
  right: number;
  explain: string;
}

export interface Slide {
  step: number;
  note: string;
  act: Act;
  question: Question | null;
}

export interface Poll {
  id: number;
  text: string;
  note: string;
  choices: string[];
  members: string[];
  act: Act;
  revealed: boolean;
  choice: number | null;
  counts?: number[];
  right?: number;
  explanation?: string[];
  score?: [right: number, answered: number];
  lesson?: string;
  step?: number;
  students?: number;
}

export interface Card {
  slug: string;
  title: string;
}

export interface LessonPage {
  lesson: Card & { takeaway: string; stops: number[]; members: string[] };
  next: Card | null;
  classes: { code: string; name: string }[];
}

export interface RuleSetsPage {
  rule_sets: Record<string, Rules>;
}

/** A scenario file as JSON. Only the server reads its values. */
export interface Scenario {
  steps: Record<string, unknown>[] | null;
  symbols?: Record<string, unknown>[];
  venues?: Record<string, unknown>;
  [key: string]: unknown;
}

export interface Takings {
  fills: number;
  bought: number;
  sold: number;
  gain: Price;
}

export interface Comparison {
  title: string;
  members: string[];
  step: number;
  steps: number;
  differing: number[];
  first: { step: number; command: string; accounts: string[]; switches: string[] } | null;
  marks: { symbol: string; price: Price }[];
  standings: { owner: string; takings: Takings[]; more: Takings[] }[];
  sides: { act: Act; differing: number[] }[];
}

export interface Level {
  price: Price;
  shares: number;
}

export interface Liquidity {
  columns: { at: number; time: number; bids: Level[]; asks: Level[] }[];
  trades: (Level & { at: number })[];
}
