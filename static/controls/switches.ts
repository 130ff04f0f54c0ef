/** The switches of a rule set as form fields, and back. */

import type { FieldSpec, Values } from "../common/forms";
import { t } from "../common/words";
import type { Rules } from "../market/types";

const check = (name: string, label: string, help: string): FieldSpec => ({ name, label, help, kind: "check" });

export const SWITCHES: FieldSpec[] = [
  {
    name: "allocation",
    label: t("Allocation at one price"),
    choices: [
      ["time", t("Oldest first")],
      ["pro_rata", t("Pro-rata")],
    ],
  },
  check("broker_priority", t("Broker priority"), t("A member's own orders trade first.")),
  {
    name: "iceberg",
    label: t("Icebergs"),
    choices: [
      ["requeue", t("A new slice queues at once")],
      ["reserve", t("Reserves trade after displayed orders")],
    ],
  },
  check("odd_lots", t("Board lots and the dealer"), t("When off, every quantity trades in one book.")),
  check("market_maker", t("Market maker"), t("The minimum guaranteed fill, and participation.")),
  check("tick_limits", t("Tick limits"), t("An order trades only so far beyond the quote.")),
  {
    name: "market_remainder",
    label: t("The rest of a market order"),
    choices: [
      ["cancel", t("Is cancelled")],
      ["book", t("Is booked")],
    ],
  },
  check("stop_limit_equals_trigger", t("A stop's limit equals its trigger"), t("When off, the two may differ.")),
  check("bypass", t("Bypass orders"), t("They trade with displayed shares only.")),
  check("bypass_broker_priority", t("Broker priority for bypass orders"), t("Alpha gives it; TSX does not.")),
  check("dark_orders", t("Dark orders"), t("With the price improvement of UMIR 6.6.")),
  check("cross_interference", t("Cross interference"), t("A cross first fills its member's booked orders.")),
  check("special_session_crosses", t("Special-session crosses"), t("They print after the close, at the last sale.")),
  check("designated_trades", t("Designated trades"), t("Crosses a little outside the quote.")),
  check("atx", t("ATX"), t("Unseen intents that match ahead of the book.")),
  check("wide_distribution", t("Wide distributions"), t("Blocks placed off the exchange.")),
  check("protected", t("Protected"), t("Its quotes count in the protected NBBO.")),
  check("auction", t("Opening auction"), t("When off, the pre-open takes only cancels.")),
  {
    name: "opening",
    label: t("Who fills at the opening"),
    choices: [
      ["tiers", t("Displayed shares before hidden ones")],
      ["price_member_time", t("By price, then member, then time")],
    ],
  },
  { name: "post_only_minimum", label: t("Post-only minimum, in board lots"), kind: "whole" },
  { name: "least_delay", label: t("Speed bump from (ms)"), kind: "whole", half: true },
  { name: "delay_ms", label: t("to (ms)"), kind: "whole", half: true },
];

export function valuesOf({ delay_ms, post_only_minimum, ...switches }: Rules): Values {
  const [least, most] = delay_ms.map(String) as [string, string];
  return { ...switches, post_only_minimum: String(post_only_minimum), least_delay: least, delay_ms: most };
}

/** Numbers go as they were typed, for the server to read. */
export function rulesOf({ least_delay, delay_ms, ...switches }: Values): object {
  const off = Object.fromEntries(SWITCHES.filter(({ kind }) => kind === "check").map(({ name }) => [name, false]));
  return { ...off, ...switches, delay_ms: [least_delay || 0, delay_ms || 0] };
}
