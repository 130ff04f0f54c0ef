import { useSignal, useSignalEffect } from "@preact/signals";
import { pageData } from "../api/pageData";
import type { RoundView, ScreenPage } from "../generated/types";
import { bulletin, header } from "../live/state";
import { money, timeOfDay } from "../text/format";
import { t, tn } from "../text/translate";
import { Tabs } from "../ui/Tabs";
import { Leaderboard } from "./Leaderboard";

type Tab = "brief" | "news" | "leaderboard";

const page = pageData<ScreenPage>();

/** A student's brief, news and leaderboard. */
export function ClassPanel() {
  const tab = useSignal<Tab>("brief");
  const known = useSignal(0);
  const { news } = bulletin.value;
  useSignalEffect(() => {
    if (bulletin.value.news.length > known.peek()) tab.value = "news";
    known.value = bulletin.value.news.length;
  });
  const tabs: [Tab, string, number?][] = [
    ["brief", t("Brief")],
    ["news", t("News"), news.length],
    ["leaderboard", t("Leaderboard")],
  ];
  return (
    <section class="panel class-panel" aria-label={t("Class")}>
      <Tabs label={t("Class")} tabs={tabs} chosen={tab.value} onChoose={(name) => (tab.value = name)} />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div class="scrolls" tabIndex={0}>
        {tab.value === "brief" && <Brief />}
        {tab.value === "leaderboard" && <Leaderboard />}
        {tab.value === "news" && !news.length && <p class="empty">{t("No news yet.")}</p>}
        {tab.value === "news" &&
          news.toReversed().map((item) => (
            <article key={item.number}>
              <small>
                {[timeOfDay(item.time), item.symbol, item.private && t("Private")].filter(Boolean).join(" · ")}
              </small>
              <b>{item.headline}</b>
              {item.body && <p>{item.body}</p>}
            </article>
          ))}
      </div>
    </section>
  );
}

function Brief() {
  const open = t(
    "Trade as you like. Click the ladder to fill in the ticket, and click a trade to see why it happened.",
  );
  return (
    <article>
      {(page.brief.length ? page.brief : [open]).map((paragraph) => (
        <p key={paragraph}>{paragraph}</p>
      ))}
      {header.value && (
        <ul>
          {termsOf(header.value.round).map((term) => (
            <li key={term}>{term}</li>
          ))}
        </ul>
      )}
      <a href={`/m/${page.code}/results/`}>{t("Your results")}</a>
    </article>
  );
}

function termsOf({ limits, fees }: RoundView): string[] {
  const rates = { maker: money(fees.maker ?? "0.00"), taker: money(fees.taker ?? "0.00") };
  return [
    limits.gross && tn("Gross position: at most {count} share", "Gross position: at most {count} shares", limits.gross),
    limits.net && tn("Net position: at most {count} share", "Net position: at most {count} shares", limits.net),
    limits.order_size && tn("One order: at most {count} share", "One order: at most {count} shares", limits.order_size),
    limits.rate && tn("At most {count} order a second", "At most {count} orders a second", limits.rate),
    limits.cash && t("You can spend only the cash that you have"),
    limits.short_selling === false && t("No short selling"),
    (fees.maker || fees.taker) && t("Fees a share: {maker} to make, {taker} to take", rates),
  ].filter((term) => typeof term === "string");
}
