/** An instructor's way around one market. It is the same on each of the market's pages, and on the lessons'. */

import "../styles/navigation.css";
import type { ComponentChildren } from "preact";
import { t } from "../text/translate";
import { rememberMarket } from "./lastMarket";

interface Props {
  code: string;
  archived?: boolean;
  children?: ComponentChildren;
}

export function Navigation({ code, archived, children }: Props) {
  rememberMarket(code);
  const live: [string, string][] = [
    [`/m/${code}/console/`, t("Console")],
    [`/m/${code}/teach/`, t("Order book")],
    [`/m/${code}/projector/`, t("Projector")],
  ];
  const past: [string, string][] = [[`/m/${code}/polls/`, t("Polls")]];
  const places: [string, string][] = [
    ...(archived ? past : live),
    [`/m/${code}/rewind/`, t("Rewind")],
    ["/lessons/", t("Lessons")],
    [`/m/${code}/teach/clearing/`, t("Clearing")],
    [`/m/${code}/results/`, t("Results")],
  ];
  const path = location.pathname.toLowerCase();
  const here = places.findLast(([address]) => path.startsWith(address.toLowerCase()))?.[0];
  return (
    <nav class="market-nav" aria-label={t("This market")}>
      {places.map(([address, label]) => (
        <a key={address} href={address} aria-current={address === here ? "page" : undefined}>
          {label}
        </a>
      ))}
      <div class="at-hand">{children}</div>
    </nav>
  );
}
