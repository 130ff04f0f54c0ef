import { page } from "../api/seat";
import type { Row, SymbolView } from "../generated/types";
import { t } from "../text/translate";
import type { NameOf } from "./blocks";
import { memberLabel } from "./MemberTag";

export function rowsOf(view: SymbolView): Row[] {
  return view.books.flatMap((book) => [...book.bids, ...book.asks]);
}

/** One's own orders are called "You", except for someone who enters orders for several members, as instructors do. */
export function namer(rows: Row[], mine: ReadonlySet<number>, nameOf?: NameOf): NameOf {
  const members = rows.flatMap(({ slots }) => slots.flatMap(({ stamp, member }) => (mine.has(stamp) && member) || []));
  const forOneMember = !page.instructor && new Set(members).size < 2;
  return (slot) => nameOf?.(slot) ?? (forOneMember && mine.has(slot.stamp) ? t("You") : memberLabel(slot.member));
}
