import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { t } from "../text/translate";

const COLOURS = 8;

/** The market's members in order, which decides their colours. */
export const Members = createContext<string[]>([]);

export function memberClass(member: string | undefined, members: string[]): string {
  if (!member) return "member anonymous";
  if (member === "DEALER" || member === "MAKER") return "member house";
  const known = members.indexOf(member);
  const index = known >= 0 ? known : [...member].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  return `member m${index % COLOURS}`;
}

export function memberLabel(member: string | undefined): string {
  return member === "DEALER" ? t("Dealer") : member === "MAKER" ? t("Maker") : (member ?? t("Anon"));
}

export function MemberTag({ member }: { member?: string }) {
  return <span class={`tag ${memberClass(member, useContext(Members))}`}>{memberLabel(member)}</span>;
}
