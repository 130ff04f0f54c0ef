import { useComputed } from "@preact/signals";
import { openedTrade } from "../account/TradeDialog";
import { AuctionChart, DepthChart } from "../book/Curves";
import { OddLots } from "../book/OddLots";
import { BatchCurves } from "../book/RuleStatus";
import { Tape } from "../book/Tape";
import { book, fills, header, symbol, tape, venue, xray } from "../live/state";
import { flashes } from "../live/updates";
import { decimalsOf } from "../text/format";
import { t } from "../text/translate";
import { Term } from "../ui/Term";
import { myStamps } from "./BookPanel";
import { PriceChart } from "./PriceChart";

const NO_PRINTS: [] = [];

const decimals = () => (symbol.value ? decimalsOf(symbol.value) : 0);

/** A panel about one venue says which, once there are several. */
function titled(title: string): string {
  return (header.value?.venues.length ?? 0) > 1 ? `${title} · ${venue.value?.name}` : title;
}

export function Charts() {
  if (!(symbol.value && book.value)) return null;
  if (book.value.auction) {
    return (
      <section class="panel charts" aria-label={t("Opening auction")}>
        <header>
          <h2>
            <Term name="auction">{titled(t("Opening auction"))}</Term>
          </h2>
        </header>
        <AuctionChart auction={book.value.auction} whole={xray.value} />
      </section>
    );
  }
  return (
    <section class="panel charts" aria-label={t("Charts")}>
      <header>
        <h2>{titled(book.value.batch ? t("Price and last batch") : t("Price and depth"))}</h2>
        <a
          class="credit"
          href="https://www.tradingview.com/"
          title="TradingView Lightweight Charts™ © TradingView, Inc."
        >
          {t("Chart by TradingView")}
        </a>
      </header>
      <PriceChart prints={tape.value ?? NO_PRINTS} tick={symbol.value.tick} band={symbol.value.breaker?.band} />
      {book.value.batch ? <BatchCurves batch={book.value.batch} /> : <DepthChart book={book.value} />}
    </section>
  );
}

export function OddLotPanel() {
  if (!(book.value && venue.value?.rules.odd_lots)) return null;
  const here = flashes.value.filter(({ print }) => print.symbol === symbol.value?.symbol);
  return (
    <section class="panel odd" aria-label={t("Odd lots")}>
      <header>
        <h2>
          <Term name="odd_lot">{titled(t("Odd lots"))}</Term>
        </h2>
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div class="scrolls" tabIndex={0}>
        <OddLots book={book.value} flashes={here} mine={myStamps.value} decimals={decimals()} />
      </div>
    </section>
  );
}

export function TapePanel() {
  const mine = useComputed(() => new Set(fills.value.map(({ number }) => number)));
  return (
    <section class="panel prints" aria-label={t("Tape")}>
      <header>
        <h2>
          <Term name="tape">{t("Tape")}</Term>
        </h2>
        <span class="help">{t("buyer/seller")}</span>
      </header>
      <Tape
        prints={tape.value ?? NO_PRINTS}
        venues={(header.value?.venues.length ?? 0) > 1}
        mine={mine.value}
        decimals={decimals()}
        onOpen={(print) => (openedTrade.value = print)}
      />
    </section>
  );
}
