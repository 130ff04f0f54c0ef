/** Gross against net: how little has to move once a day's trades are set off against each other. */

import { page } from "../api/seat";
import type { DeliveryView, Net, Netting } from "../generated/types";
import { toCents, units } from "../text/amounts";
import { count, day, money, percent, signedCount } from "../text/format";
import { t, tn } from "../text/translate";

const HOUSE: Record<string, string> = { DEALER: t("Dealer"), MAKER: t("Maker") };

const share = (part: number, whole: number) => `${whole ? Math.min(part / whole, 1) * 100 : 0}%`;
export const cents = (amount: string) => money(toCents(units(amount)));

export function NettingPicture({ delivery }: { delivery: DeliveryView }) {
  const nets = Object.entries(delivery.nets);
  const widest = Math.max(...nets.flatMap(([, net]) => [net.bought, net.sold, Math.abs(net.shares)]));
  return (
    <article class="netting">
      <header>
        <h3>{delivery.symbol}</h3>
        <span class="help">
          {t("Traded {traded}, settles {due}", { traded: day(delivery.traded), due: day(delivery.due) })}
        </span>
        <span class="status">{delivery.cleared ? t("In clearing") : t("Nets at the close")}</span>
        {delivery.adjusted && <span class="status marked">{t("Adjusted")}</span>}
      </header>
      {delivery.netting ? (
        <Totals netting={delivery.netting} />
      ) : (
        <p class="help">{t("The whole market's figures come at the close.")}</p>
      )}
      {nets.length > 0 && (
        <table class="members">
          <thead>
            <tr>
              <th scope="col">{page.instructor ? t("Member") : t("Account")}</th>
              <th scope="col" class="number">
                {t("Sold")}
              </th>
              <th scope="col">{t("Bought")}</th>
              <th scope="col" class="number">
                {t("Net shares")}
              </th>
              <th scope="col" class="number">
                {t("Net cash")}
              </th>
            </tr>
          </thead>
          <tbody>
            {nets.map(([name, net]) => (
              <MemberRow
                key={name}
                name={page.instructor ? (HOUSE[name] ?? name) : t("You")}
                net={net}
                widest={widest}
              />
            ))}
          </tbody>
        </table>
      )}
    </article>
  );
}

function Totals({ netting }: { netting: Netting }) {
  const { gross_shares, net_shares, gross_cash, net_cash } = netting;
  return (
    <>
      <dl class="totals">
        <dt>{t("Trade by trade")}</dt>
        <dd class="track">
          <i class="gross" style={{ width: share(gross_shares, gross_shares) }} />
        </dd>
        <dd>
          {tn("{count} share for {cash}", "{count} shares for {cash}", gross_shares, { cash: cents(gross_cash) })}
        </dd>
        <dt>{t("After netting")}</dt>
        <dd class="track">
          <i class="net" style={{ width: share(net_shares, gross_shares) }} />
        </dd>
        <dd>
          <b>{tn("{count} share for {cash}", "{count} shares for {cash}", net_shares, { cash: cents(net_cash) })}</b>
        </dd>
      </dl>
      {net_shares < gross_shares && (
        <p class="help">
          {t("Netting spares the members {part} of the deliveries.", { part: percent(1 - net_shares / gross_shares) })}
        </p>
      )}
    </>
  );
}

/** The pale bars are gross amounts, and the solid bar is the net. */
function MemberRow({ name, net, widest }: { name: string; net: Net; widest: number }) {
  const side = (tone: string, gross: number, left: number) => (
    <td class={`side ${tone}`}>
      <div>
        <span class="bars">
          <i style={{ width: share(gross, widest) }} />
          <i class="left" style={{ width: share(Math.max(left, 0), widest) }} />
        </span>
        <span class="figure">{count(gross)}</span>
      </div>
    </td>
  );
  return (
    <tr>
      <th scope="row">{name}</th>
      {side("sell", net.sold, -net.shares)}
      {side("buy", net.bought, net.shares)}
      <td class="number">
        <b>{signedCount(net.shares)}</b>
      </td>
      <td class="number">{cents(net.cash)}</td>
    </tr>
  );
}
