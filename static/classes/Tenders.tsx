import { page } from "../api/seat";
import { sendOrWarn } from "../live/socket";
import { bulletin, elapsed, markPrice, symbols } from "../live/state";
import { duration, money } from "../text/format";
import { t } from "../text/translate";
import { useTicker } from "../ui/useTicker";

/** Clients' blocks that wait for this student's answer. */
export function Tenders() {
  useTicker(bulletin.value.tenders.length ? 250 : 60_000);
  const open = page.instructor ? [] : bulletin.value.tenders.filter(({ expires }) => expires > elapsed());
  return (
    <div class="tenders" aria-live="polite">
      {open.map(({ number, symbol, side, quantity, price, expires }) => {
        const view = symbols.value[symbol];
        const terms = { quantity, symbol, price: money(price) };
        const answer = (accept: boolean) => sendOrWarn({ action: "answer_tender", tender: number, accept });
        return (
          <section key={number} class="tender" aria-label={t("Tender")}>
            <b>
              {side === "buy"
                ? t("A client offers to sell you {quantity} {symbol} at {price}.", terms)
                : t("A client offers to buy {quantity} {symbol} from you at {price}.", terms)}
            </b>
            <div class="buttons">
              <button type="button" class="primary" onClick={() => answer(true)}>
                {t("Accept")}
              </button>
              <button type="button" onClick={() => answer(false)}>
                {t("Decline")}
              </button>
              <span aria-live="off">
                {view && t("last {price}", { price: money(markPrice(view)) })} ·{" "}
                {t("{time} left", { time: duration(expires - elapsed()) })}
              </span>
            </div>
          </section>
        );
      })}
    </div>
  );
}
