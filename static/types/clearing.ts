/** What the server sends about the clearing house. Amounts are decimal text. */

export interface ClearingNotices {
  announced: number[];
  effective_today: number;
  defaults: string[];
  rescalings: { symbol: string; trade: number; before: string; after: string }[];
}

export interface ActionNotice {
  number: number | null;
  ex_date: string;
  what: string;
}

export interface Balances {
  account: string;
  cash: string;
  settled_cash: string;
  shares: { symbol: string; traded: number; settled: number }[];
}

export interface Net {
  shares: number;
  cash: string;
  bought: number;
  sold: number;
}

export interface Netting {
  gross_shares: number;
  net_shares: number;
  gross_cash: string;
  net_cash: string;
}

export interface Delivery {
  symbol: string;
  traded: string;
  due: string;
  cleared: boolean;
  adjusted: boolean;
  netting: Netting | null;
  nets: Record<string, Net>;
}

export interface Fail {
  member: string;
  account: string;
  symbol: string;
  quantity: number;
  withheld: string;
}

export type ContractKind = "call" | "put" | "future";

export interface Terms {
  symbol: string;
  kind: ContractKind;
  strike: string;
  multiplier: number;
  shares: number;
  cash: string;
}

export interface Series {
  series: string;
  terms: Terms;
  deliverable: string;
  expires: string | null;
  expired: boolean;
  open_interest: number;
  value: string;
  positions: Record<string, number>;
}

export interface Clearing {
  date: string;
  account: string;
  names: Record<string, string>;
  students: string[];
  lending: boolean;
  adjustment_rules: string;
  symbols: { symbol: string; settlement_days: number; status: string }[];
  balances: Balances[];
  deliveries: Delivery[];
  fails: Fail[];
  defaults: string[];
  actions: ActionNotice[];
  series: Series[];
  records: { date: string; event: string; why: string }[];
}

export interface Line {
  number: number | null;
  date: string;
  time: number | null;
  symbol: string;
  venue: string | null;
  kind: "trade" | "block" | "exercise" | "future" | "premium";
  buyer: string | null;
  seller: string | null;
  quantity: number;
  price: string | null;
  value: string;
  settles: string;
  status: "traded" | "cleared" | "settled" | "cancelled";
  corrected: boolean;
  adjusted: boolean;
  off_exchange: boolean;
  entered_today: boolean;
}

export interface Lines {
  trades: Line[];
  off_exchange?: Line[];
  next: number | null;
}

export interface Outcome {
  contracts: number;
  terms: Terms;
  deliverable: string;
  value: string;
  payoffs: { price: string; payoff: string }[];
  why: string;
  change: string;
  rounding: string;
  told_rounding: string;
}

export interface Comparison {
  event: string;
  close: string;
  adjusted_close: string;
  before: Outcome;
  methods: Record<string, Outcome>;
}
