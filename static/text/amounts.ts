/** Prices as whole ten-thousandths of a dollar, as in the engine, for sorting, drawing and adding up. */

const DOLLAR = 10_000;

export function units(text: string): number {
  const [whole = "0", decimals = ""] = text.replace("-", "").split(".");
  const amount = Number(whole) * DOLLAR + Number(decimals.padEnd(4, "0"));
  return text.startsWith("-") ? -amount : amount;
}

export function decimalText(amount: number): string {
  const size = Math.abs(Math.round(amount));
  const decimals = String(size % DOLLAR).padStart(4, "0");
  return `${amount < 0 && size ? "-" : ""}${Math.floor(size / DOLLAR)}.${decimals.replace(/0{1,2}$/, "")}`;
}

export function toCents(amount: number): string {
  return decimalText(Math.round(amount / 100) * 100);
}

/** A rough reading of what someone is typing, for hints only. The server reads the text itself.
 * The price 9,900 and the whole number 9.900 each have two readings: they give NaN here, and the server asks. */
export function parseTyped(typed: string, kind: "whole" | "decimal" = "whole"): number {
  const bare = typed.replace(/[\s$]/g, "");
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(bare) && bare.includes(kind === "whole" ? "." : ",")) return Number.NaN;
  return Number(/^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(bare) ? bare.replaceAll(",", "") : bare.replace(",", "."));
}

export function direction(amount: number): string {
  return amount > 0 ? "up" : amount < 0 ? "down" : "";
}
