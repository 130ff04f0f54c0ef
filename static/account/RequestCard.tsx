import type { RequestView } from "../generated/types";
import { useCommand } from "../live/useCommand";
import { money } from "../text/format";
import { t } from "../text/translate";
import { Refused } from "../ui/forms";

/** A request to cancel or correct a trade, as a party sees it or, given `parties`, as the instructor does. */
export function RequestCard({ request, parties }: { request: RequestView; parties?: string }) {
  const { trade, symbol, was, asked } = request;
  const consent = useCommand();
  const answer = (allow: boolean) => consent.send({ action: "consent", trade, allow });
  const terms = { trade, symbol, quantity: was.quantity, price: money(was.price) };
  const waits = request.needs_consent ? t("It waits for the other party.") : t("It waits for the instructor.");
  const decides = Boolean(parties) || request.needs_my_consent;
  return (
    <div class="request" role="status">
      <p>
        <b>{t("Trade {trade}: {quantity} {symbol} at {price}.", terms)}</b> {parties}{" "}
        {asked.quantity
          ? t("Asked: correct it to {quantity} at {price}.", { quantity: asked.quantity, price: money(asked.price) })
          : t("Asked: cancel it.")}{" "}
        {!request.needs_my_consent && waits}
      </p>
      <div class="buttons">
        {decides && (
          <button type="button" class="primary" onClick={() => answer(true)}>
            {parties ? t("Allow") : t("Consent")}
          </button>
        )}
        <button type="button" onClick={() => answer(false)}>
          {decides ? t("Refuse") : t("Withdraw")}
        </button>
      </div>
      <Refused why={consent.why} />
    </div>
  );
}
