/** Who is behind each account. Only an instructor can ask. */

import { effect, signal } from "@preact/signals";
import { api } from "../api/seat";
import type { Participant, Participants } from "../generated/types";
import { ROLES } from "../rules/labels";
import { t } from "../text/translate";
import { classView } from "./state";

export const roster = signal<Participant[]>([]);
const askedAbout = new Set<string>();

export async function loadRoster(): Promise<void> {
  roster.value = (await api<Participants>("/traders")).traders;
}

export function nameOfAccount(account: string): string {
  if (account.startsWith("bot:")) return t("Bot {name}", { name: account.slice(4) });
  const role = ROLES[account.split("@")[0] as keyof typeof ROLES];
  return role ?? roster.value.find((trader) => trader.account === account)?.name ?? account;
}

// A new account in the console is someone who has just joined.
effect(() => {
  const newcomers = classView.value?.accounts.filter(({ account }) => !askedAbout.has(account)) ?? [];
  for (const { account } of newcomers) askedAbout.add(account);
  if (newcomers.length) loadRoster().catch(() => askedAbout.clear());
});
