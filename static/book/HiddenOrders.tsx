import type { Hidden } from "../generated/types";
import { SIDES } from "../rules/labels";
import { count, price } from "../text/format";
import { t, tAs } from "../text/translate";
import { MemberTag } from "./MemberTag";

const KINDS: Record<Hidden["kind"], string> = {
  dark: t("Dark"),
  stop: tAs("kind of order", "Stop"),
  intent: t("Intent"),
  held: t("Held"),
  closing: t("For the close"),
  in_flight: t("In flight"),
};
const DELAYS = { speed_bump: KINDS.in_flight, long_life: t("Locked"), batch: t("For the next batch") };
const ACTIONS: Record<string, string> = { cancel: tAs("a message", "Cancel"), amend: tAs("a message", "Amend") };

interface Props {
  hidden: Hidden[];
  /** The market's time, to count down what is in the speed bump. */
  now?: number;
  nameOf?: (id: string) => string;
}

/** Orders that are not in a displayed queue. */
export function HiddenOrders({ hidden, now, nameOf }: Props) {
  return (
    <ul class="hidden-orders">
      {hidden.map((one) => (
        <li key={`${one.kind} ${one.id} ${one.until}`} class={one.kind}>
          <b>{one.delay ? DELAYS[one.delay] : KINDS[one.kind]}</b> {nameOf?.(one.id)}{" "}
          {one.member && <MemberTag member={one.member} />}{" "}
          {one.side ? <span class={one.side}>{SIDES[one.side]}</span> : ACTIONS[one.action ?? ""]}{" "}
          {one.quantity ? count(one.quantity) : ""} {one.peg && t("at the midpoint")}{" "}
          {one.price && `@${price(one.price)}`} {one.stop && t("trigger {price}", { price: price(one.stop) })}
          {one.until !== undefined &&
            now !== undefined &&
            t("{seconds} s", { seconds: Math.ceil(Math.max(one.until - now, 0) / 100) / 10 })}
        </li>
      ))}
    </ul>
  );
}
