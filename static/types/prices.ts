export type Price = string;
export type Side = "buy" | "sell";
