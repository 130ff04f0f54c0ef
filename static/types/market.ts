/** What the server sends. A price is decimal text. */

import type { Bulletin, Planned, RoundView } from "./classes";
import type { ClearingNotices } from "./clearing";
import type { Price, Side } from "./prices";

export type Phase = "closed" | "pre_open" | "delayed" | "continuous" | "frozen";

export interface Slot {
  stamp: number;
  quantity: number;
  member?: string;
  id?: string;
  anonymous?: boolean;
  reserve?: number;
  limit?: Price;
}

export interface Row {
  price: Price | null;
  quantity: number;
  count: number;
  slots: Slot[];
}

export interface Hidden {
  kind: "dark" | "stop" | "intent" | "held" | "in_flight";
  id: string;
  member?: string;
  side?: Side;
  quantity?: number;
  price?: Price;
  stop?: Price;
  peg?: boolean;
  action?: string;
  until?: number;
}

export interface CurvePoint {
  price: Price | null;
  shares: number;
}

export interface Auction {
  price: Price | null;
  demand: number;
  supply: number;
  bids: CurvePoint[];
  asks: CurvePoint[];
}

export interface BookView {
  venue: string;
  phase: Phase;
  halted: boolean;
  lot: number;
  last: Price | null;
  volume: number;
  bids: Row[];
  asks: Row[];
  odd_bids: Row[];
  odd_asks: Row[];
  dealer_bid: Price | null;
  dealer_ask: Price | null;
  auction: Auction | null;
  hidden: Hidden[];
}

export interface Quote {
  bid: Price | null;
  ask: Price | null;
  bid_size: number;
  ask_size: number;
}

export interface RoleView {
  role: "DEALER" | "MAKER";
  member: string | null;
  shares: number;
  profit: Price;
}

export interface SymbolView {
  symbol: string;
  name: string;
  status: "listed" | "last_day" | "delisted";
  previous_close: Price;
  last: Price | null;
  tick: Price;
  fixed_tick: Price | null;
  lot: number;
  mgf: number;
  participation: string;
  auction: boolean;
  freeze_percent: string | null;
  away: Quote;
  nbbo: Quote;
  roles: RoleView[];
  books: BookView[];
}

export interface Rules {
  allocation: "time" | "pro_rata";
  broker_priority: boolean;
  iceberg: "requeue" | "reserve";
  odd_lots: boolean;
  market_maker: boolean;
  tick_limits: boolean;
  market_remainder: "cancel" | "book";
  stop_limit_equals_trigger: boolean;
  bypass: boolean;
  bypass_broker_priority: boolean;
  dark_orders: boolean;
  cross_interference: boolean;
  special_session_crosses: boolean;
  designated_trades: boolean;
  atx: boolean;
  wide_distribution: boolean;
  post_only_minimum: number;
  delay_ms: [number, number];
  protected: boolean;
  opening: "tiers" | "price_member_time";
  auction: boolean;
}

export interface Venue {
  name: string;
  rules: Rules;
  base: string;
  changed: string[];
}

export interface Clock {
  at: number;
  time: number;
  speed: number;
  automatic: boolean;
  pre_open: number;
  open: number;
  close: number;
}

export interface Header {
  date: string;
  clock: Clock;
  venues: Venue[];
  symbols: string[];
  round: RoundView;
  clearing: ClearingNotices;
}

export interface Correction {
  quantity: number;
  price: Price;
}

export interface Print {
  number: number;
  at: number;
  time: number;
  symbol: string;
  venue: string;
  quantity: number;
  price: Price;
  rule: string;
  buyer?: string;
  seller?: string;
  incoming?: Side;
  stamp?: number;
  sets_last?: boolean;
  through?: Price;
  kind?: string;
  corrected?: Correction;
}

export interface Frame {
  epoch: string;
  number: number;
  at: number;
  header: Header | null;
  symbols: SymbolView[];
  prints: Print[];
}

export interface Order {
  id: string;
  action: "order" | "cross" | "intent" | "distribution";
  symbol: string;
  venue: string;
  side?: Side;
  status: "open" | "filled" | "cancelled" | "rejected";
  state: "in_flight" | "resting" | "stop" | "held" | "done";
  quantity: number;
  filled: number;
  open: number;
  displayed: number;
  display: number | null;
  price: Price | null;
  stop: Price | null;
  average_price: Price | null;
  stamps: number[];
  at: number;
  time: number;
  until: number | null;
  why: string | null;
  [term: string]: unknown;
}

export interface Fill extends Print {
  order: string;
  side: Side;
  why: string;
}

export interface Change {
  id: string;
  event: string;
  cause?: string;
  why: string;
}

export interface Holding {
  symbol: string;
  shares: number;
  cost: Price;
  realised: Price;
}

export interface CorrectionRequest {
  trade: number;
  symbol: string;
  was: Correction;
  asked: Correction;
  mine: boolean;
  needs_my_consent: boolean;
  needs_consent: boolean;
  needs_instructor: boolean;
}

export interface Standing {
  cash: Price;
  fees: Price;
  holdings: Holding[];
  requests: CorrectionRequest[];
  suspended: boolean;
  guarded: string[];
  lost: string[];
}

export interface Statement {
  orders: Order[];
  fills: Fill[];
  changes: Change[];
  declined: number[];
  standing: Standing | null;
  bulletin: Bulletin | null;
}

export interface AccountView {
  account: string;
  connected: boolean;
  open_orders: number;
  profit: Price;
  holdings: Holding[];
}

export interface BotSettings {
  name: string;
  kind: string;
  symbol: string;
  venue?: string;
  member?: string;
  every_ms?: number;
  lots?: number;
}

export interface Console {
  accounts: AccountView[];
  disputes: { request: CorrectionRequest; by: string; buyer: string; seller: string }[];
  suspended_members: string[];
  suspended_traders: string[];
  bots: BotSettings[];
  bulletins: Planned[];
  values: { symbol: string; value: Price }[];
}

export interface XrayFrame {
  symbols: SymbolView[];
  console: Console | null;
}

export interface Seat {
  name: string;
  account: string;
  member: string;
  instructor: boolean;
}

export interface Overview {
  seat: Seat;
  round: number;
  members: string[];
  frame: Frame;
  xray: XrayFrame | null;
  statement: Statement;
}

export type Answer = { ok: true; order: Order | null } | { ok: false; reason: string; why: string; field: string };
