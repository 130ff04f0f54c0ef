import { useSignal } from "@preact/signals";
import { placeOf } from "../book/Queue";
import { WhyNotMe } from "../explanations/Explanations";
import type { Order } from "../generated/types";
import { CommandForm } from "../live/CommandForm";
import { sendOrWarn } from "../live/socket";
import { header, marketNow, symbols } from "../live/state";
import { SIDES } from "../rules/labels";
import { count, price, timeOfDay } from "../text/format";
import { t, tAs } from "../text/translate";
import { warningsAbout } from "../ticket/warnings";
import { Dialog } from "../ui/Dialog";
import type { FieldSpec, Values } from "../ui/forms";
import { useTicker } from "../ui/useTicker";

const STATUSES = { open: "", filled: t("Filled"), cancelled: t("Cancelled"), rejected: t("Refused") };
const ACTIONS = { order: "", cross: t("Cross"), intent: t("Intent"), distribution: t("Distribution") };
const MARKERS: Record<string, string> = {
  anonymous: t("anonymous"),
  dark: t("dark"),
  peg: t("midpoint"),
  post_only: t("post-only"),
  bypass: t("bypass"),
  atx: t("ATX"),
  short: t("short"),
  short_exempt: t("short exempt"),
  bk: "BK",
  insider: t("insider"),
  significant_shareholder: t("significant shareholder"),
};

export function Orders({ orders }: { orders: Order[] }) {
  const amending = useSignal<Order | null>(null);
  const asking = useSignal<Order | null>(null);
  const venues = (header.value?.venues.length ?? 0) > 1;
  return (
    <>
      <table class="orders">
        <thead>
          <tr>
            <th class="optional">{t("Time")}</th>
            <th>{t("Order")}</th>
            <th class="number">{t("Price")}</th>
            <th class="number">{t("Filled")}</th>
            <th>{t("Status")}</th>
            <th>
              <span class="unseen">{t("Actions")}</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {orders.toReversed().map((order) => (
            <tr key={order.id} data-order={order.id}>
              <td class="optional">{timeOfDay(order.time)}</td>
              <td class="wraps">
                <span class="unbroken">
                  <b class={order.side}>{order.side ? SIDES[order.side] : ""}</b> {count(order.quantity)} {order.symbol}
                </span>{" "}
                <small>{[venues && order.venue, ...markersOf(order)].filter(Boolean).join(" · ")}</small>
              </td>
              <td class="number">
                {order.price
                  ? price(order.price)
                  : order.action === "order" && !order.peg
                    ? tAs("no limit", "Market")
                    : "–"}
              </td>
              <td class="number">{count(order.filled)}</td>
              <td class="wraps status">
                {order.until === null ? <Status order={order} /> : <InFlight until={order.until} />}
                {order.status === "open" && order.state !== "in_flight" && (
                  <button type="button" class="plain" onClick={() => (asking.value = order)}>
                    {t("Why not me?")}
                  </button>
                )}
              </td>
              <td class="actions">
                {order.status === "open" && (
                  <>
                    <button type="button" onClick={() => (amending.value = order)}>
                      {t("Amend")}
                    </button>
                    <button type="button" onClick={() => sendOrWarn({ action: "cancel", id: order.id })}>
                      {t("Cancel")}
                    </button>
                  </>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {asking.value && <WhyNotMe order={asking.value} onClose={() => (asking.value = null)} />}
      {amending.value && <Amend order={amending.value} onClose={() => (amending.value = null)} />}
    </>
  );
}

function markersOf(order: Order): string[] {
  return [
    ACTIONS[order.action],
    String(order.duration ?? "").toUpperCase(),
    String(order.expires ?? ""),
    order.display ? t("shows {shares}", { shares: order.display }) : "",
    ...Object.entries(MARKERS).map(([term, label]) => (order[term as keyof Order] ? label : "")),
  ];
}

function Status({ order }: { order: Order }) {
  const book = symbols.value[order.symbol]?.books.find(({ venue }) => venue === order.venue);
  const rows = order.side === "buy" ? [book?.bids, book?.odd_bids] : [book?.asks, book?.odd_asks];
  const place = order.stamps.flatMap((stamp) => rows.flat().flatMap((row) => (row && placeOf(row, stamp)) ?? []))[0];
  const states = {
    in_flight: t("In the speed bump"),
    stop: t("Waits for {price}", { price: price(order.stop) }),
    held: t("Held for review"),
    resting: place ?? (order.stamps.length ? t("In the book") : t("Waits unseen")),
    done: STATUSES[order.status],
  };
  return (
    <>
      {states[order.state]} {order.why && <small>{order.why}</small>}
    </>
  );
}

function InFlight({ until }: { until: number }) {
  useTicker(100);
  const seconds = Math.ceil(Math.max(until - marketNow(), 0) / 100) / 10;
  return <b class="in-flight">{t("In the speed bump: {seconds} s", { seconds })}</b>;
}

function Amend({ order, onClose }: { order: Order; onClose: () => void }) {
  const fields: FieldSpec[] = [{ name: "quantity", label: t("Open quantity"), kind: "whole", half: true }];
  if (order.action === "order") fields.push({ name: "price", label: t("Price"), kind: "decimal", half: true });
  if (order.stop) fields.push({ name: "stop", label: t("Stop trigger"), kind: "decimal" });
  if (order.action === "order" && !order.dark)
    fields.push({ name: "display", label: t("Iceberg: shares displayed"), kind: "whole" });
  const initial: Values = {
    quantity: String(order.open),
    price: order.price ?? "",
    stop: order.stop ?? "",
    display: String(order.display ?? ""),
  };
  // Only what was edited is sent: the order may have been partly filled since this opened.
  const edited = (values: Values) =>
    Object.fromEntries(Object.entries(values).filter(([name, value]) => value !== initial[name]));
  const view = symbols.value[order.symbol];
  return (
    <Dialog title={t("Amend your {symbol} order", { symbol: order.symbol })} onClose={onClose}>
      <p class="help">
        {t("A new price or a larger displayed size goes to the back of the queue. Less keeps its place.")}
      </p>
      <CommandForm
        fields={fields}
        initial={initial}
        button={t("Amend")}
        command={(values) => ({ action: "amend", id: order.id, ...edited(values) })}
        warnings={(values) => (view ? warningsAbout(edited(values), view) : [])}
        onDone={onClose}
      />
    </Dialog>
  );
}
