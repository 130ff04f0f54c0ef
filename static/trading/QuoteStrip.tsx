import type { Price, SizedQuote, SymbolView } from "../generated/types";
import { markPrice } from "../live/state";
import { change } from "../live/TopBar";
import { decimalText, direction, units } from "../text/amounts";
import { count, percent, price } from "../text/format";
import { t, tAs } from "../text/translate";

export function QuoteStrip({ view }: { view: SymbolView }) {
  const { nbbo, away } = view;
  const spread = nbbo.bid && nbbo.ask ? units(nbbo.ask) - units(nbbo.bid) : null;
  const spreadText =
    spread === 0 ? t("Locked") : spread && spread < 0 ? t("Crossed") : price(spread ? decimalText(spread) : null);
  return (
    <section class="quote-strip" aria-label={t("Quote")}>
      <div class="company">
        <h2>{view.symbol}</h2>
        <span>{view.status === "last_day" ? t("Delisted after this close") : view.name}</span>
      </div>
      <div class="last">
        <b data-testid="last">{price(markPrice(view))}</b>
        <span class={direction(change(view))}>{view.last ? percent(change(view), true) : t("previous close")}</span>
      </div>
      <dl>
        <TwoSided label={t("Protected NBBO")} quote={nbbo} />
        <Figure label={t("Spread")} value={spreadText} />
        {(away.bid || away.ask) && <TwoSided label={tAs("other markets", "Away")} quote={away} />}
        <Figure label={t("Volume")} value={count(view.books.reduce((sum, { volume }) => sum + volume, 0))} />
        <Figure label={t("Previous close")} value={price(view.previous_close)} />
        <Figure label={t("Board lot")} value={count(Math.max(...view.books.map(({ lot }) => lot)))} />
        <Figure label={t("Tick")} value={price(view.tick)} />
        {view.freeze_percent && <Figure label={t("Freeze limit")} value={percent(Number(view.freeze_percent) / 100)} />}
      </dl>
    </section>
  );
}

function Figure({ label, value }: { label: string; value: string }) {
  return (
    <div>
      <dt>{label}</dt>
      <dd>{value}</dd>
    </div>
  );
}

function TwoSided({ label, quote }: { label: string; quote: SizedQuote }) {
  const side = (name: string, at: Price | null, size: number) => (
    <span class={name}>
      {price(at)}
      {at && <small> ×{count(size)}</small>}
    </span>
  );
  return (
    <div class="two-sided">
      <dt>{label}</dt>
      <dd>
        {side("buy", quote.bid, quote.bid_size)} / {side("sell", quote.ask, quote.ask_size)}
      </dd>
    </div>
  );
}
