/** What a comparison found. */

import { memberLabel } from "../book/MemberTag";
import type { ComparedScenario, Takings, VenueView } from "../generated/types";
import { rulesName } from "../rules/labels";
import { SWITCHES } from "../rules/switches";
import { direction, toCents, units } from "../text/amounts";
import { count, money, signedCount } from "../text/format";
import { t } from "../text/translate";

interface Props {
  comparison: ComparedScenario;
  venues: VenueView[];
}

function switchName(name: string): string {
  return name === "delay_ms" ? t("The speed bump") : (SWITCHES.find((field) => field.name === name)?.label ?? name);
}

export function Divergence({ comparison, venues, onShow }: Props & { onShow: (step: number) => void }) {
  const { first, differing, steps, step } = comparison;
  return (
    <section class="panel divergence" aria-label={t("The first difference")}>
      <header>
        <h2>{first ? t("They first differ at step {step}", { step: first.step + 1 }) : t("No difference")}</h2>
        {first && (
          <span class="help">{t("Steps that differ: {count} of {steps}", { count: differing.length, steps })}</span>
        )}
        {first && first.step !== step && (
          <button type="button" onClick={() => onShow(first.step)}>
            {t("Show it")}
          </button>
        )}
      </header>
      <div class="setting">
        {first ? (
          <>
            <p class="why">
              {first.switches.length
                ? t("What decides it: {switches}.", { switches: first.switches.map(switchName).join(", ") })
                : t("No one switch decides it; it takes several together.")}
            </p>
            <dl>
              {first.accounts.map((account, index) => (
                <div key={index}>
                  <dt>{rulesName(venues[index] as VenueView)}</dt>
                  <dd>{account}</dd>
                </div>
              ))}
            </dl>
          </>
        ) : (
          <p class="why">{t("These orders get the same fills under every rule set here. Try a switch.")}</p>
        )}
        <p class="help">
          {t("The orders are held fixed. Real traders would have reacted to other rules, and sent others.")}
        </p>
      </div>
    </section>
  );
}

export function Standings({ comparison, venues, names }: Props & { names: Record<string, string> }) {
  const nameOf = (owner: string) =>
    Object.hasOwn(names, owner)
      ? names[owner]
      : owner.startsWith("bot:")
        ? t("Bot {name}", { name: owner.slice(4) })
        : memberLabel(owner);
  const prices = comparison.marks.map(({ symbol, price }) => `${symbol} ${money(price)}`).join(", ");
  return (
    <section class="panel standings" aria-label={t("Who gained and lost")}>
      <header>
        <h2>{t("Who gained and lost")}</h2>
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div class="scrolls" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <td />
              {venues.map((venue, index) => (
                <th key={index} colSpan={3} scope="colgroup">
                  {rulesName(venue)}
                </th>
              ))}
            </tr>
            <tr>
              <th>{t("Who")}</th>
              {venues.flatMap((_, index) =>
                [t("Bought"), t("Sold"), t("Gain")].map((heading) => (
                  <th key={index + heading} class="number">
                    {heading}
                  </th>
                )),
              )}
            </tr>
          </thead>
          <tbody>
            {comparison.standings.map(({ owner, takings, more }) => (
              <tr key={owner}>
                <th scope="row">{nameOf(owner)}</th>
                {takings.map((one, index) => (
                  <Cells key={index} takings={one} more={more[index] as Takings} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="footnote">
        {t("Gain values all shares at one final price ({prices}). Small figures are against the first rule set.", {
          prices,
        })}
      </p>
    </section>
  );
}

function Cells({ takings, more }: { takings: Takings; more: Takings }) {
  const gained = units(more.gain);
  return (
    <>
      {(["bought", "sold"] as const).map((side) => (
        <td key={side} class="number">
          {count(takings[side])}{" "}
          {more[side] !== 0 && <small class={direction(more[side])}>{signedCount(more[side])}</small>}
        </td>
      ))}
      <td class="number">
        {money(toCents(units(takings.gain)))}{" "}
        {gained !== 0 && <small class={direction(gained)}>{(gained > 0 ? "+" : "") + money(toCents(gained))}</small>}
      </td>
    </>
  );
}
