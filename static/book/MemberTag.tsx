import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { t } from "../text/translate";

/** Angles on the colour wheel, in the order that keeps the first few members furthest apart. */
const HUES = [250, 70, 160, 345, 110, 300, 25, 205];
const SHADES = [0, 1, -1];
const GOLDEN_RATIO = 0.618034;

/** The market's members in order, which decides their colours. */
export const Members = createContext<string[]>([]);

/** Members that no list names, such as those typed into the sandbox, in the order that the page met them. */
const unlisted: string[] = [];

export function memberClass(member: string | undefined): string {
  if (!member) return "member anonymous";
  return member === "DEALER" ? "member dealer" : member === "MAKER" ? "member maker" : "member";
}

/** The style that goes with `memberClass`. Each further eight members get another shade, and hues in between. */
export function memberColour(member: string | undefined, members: string[]): Record<string, string> {
  if (!member || member === "DEALER" || member === "MAKER") return {};
  if (!members.includes(member) && !unlisted.includes(member)) unlisted.push(member);
  const index = members.includes(member) ? members.indexOf(member) : members.length + unlisted.indexOf(member);
  const round = Math.floor(index / HUES.length);
  const hue = (HUES[index % HUES.length] as number) + ((round * GOLDEN_RATIO) % 1) * (360 / HUES.length);
  return { "--hue": hue.toFixed(1), "--shade": String(SHADES[round % SHADES.length]) };
}

export function memberLabel(member: string | undefined): string {
  return member === "DEALER" ? t("Dealer") : member === "MAKER" ? t("Maker") : (member ?? t("Anon"));
}

export function MemberTag({ member }: { member?: string }) {
  return (
    <span class={`tag ${memberClass(member)}`} style={memberColour(member, useContext(Members))}>
      {memberLabel(member)}
    </span>
  );
}
