/** What the server sends about a class. */

import type { Price, Side } from "./prices";

export interface Limits {
  cash?: boolean;
  gross?: number;
  net?: number;
  short_selling?: boolean;
  order_size?: number;
  rate?: number;
}

export interface RoundView {
  lost: number;
  paused_at: number | null;
  why: string;
  ended: boolean;
  length: number | null;
  settings: { minutes?: string; leaderboard?: string; cash?: Price; shares?: number };
  limits: Limits;
  fees: { maker?: Price; taker?: Price };
}

export interface News {
  number: number;
  time: number;
  symbol: string | null;
  headline: string;
  body: string;
  private: boolean;
}

export interface Tender {
  number: number;
  symbol: string;
  side: Side;
  quantity: number;
  price: Price;
  expires: number;
}

export interface Bulletin {
  news: News[];
  tenders: Tender[];
}

type Addressed = { second?: number; traders?: string[]; members?: string[]; symbol?: string };

export interface Planned {
  number: number;
  content:
    | (Addressed & { action: "news"; headline: string; move_percent?: string })
    | (Addressed & { action: "tender"; side: Side; quantity: number; price?: Price; edge_percent?: string });
  out: number | null;
  accepted: number;
}

export interface Leaderboard {
  shown: "named" | "anonymous" | "hidden";
  rows: { rank: number; profit: Price; own: boolean; name?: string; member?: string }[];
}

export interface Result {
  rank: number | null;
  account: string;
  name: string;
  member: string;
  profit: Price;
  realised: Price;
  unrealised: Price;
  fees: Price;
  against_arrival: Price;
  against_vwap: Price;
  traded: number;
  ordered: number;
  filled: number;
  right_answers: number;
  answers: number;
  present: boolean;
}

export interface Point {
  elapsed: number;
  spread: Price | null;
  depth: number;
  price: Price;
  value: Price | null;
}

export interface Chart {
  symbol: string;
  points: Point[];
  restatements: { elapsed: number; before: Price; after: Price }[];
}

export interface Results {
  round: number;
  rounds: number;
  over: boolean;
  students: Result[];
  charts: Chart[];
  debrief: string[];
}
