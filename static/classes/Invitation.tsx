import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { pageData } from "../api/pageData";
import { api } from "../api/seat";
import type { ConsolePage, MarketSummary } from "../generated/types";
import { warn } from "../live/notices";
import { roster } from "../live/roster";
import { t } from "../text/translate";

const { code, link, reachable, joinable } = pageData<ConsolePage>();

/** The code, the link and the QR code, large enough for the back of the hall. */
export function Invitation() {
  const poster = useRef<HTMLDivElement>(null);
  const open = useSignal(joinable);
  const toggle = () =>
    api<MarketSummary>("/market/settings", "PATCH", { joinable: !open.value }).then(
      (market) => (open.value = market.joinable),
      warn,
    );
  const students = roster.value.filter(({ instructor }) => !instructor);
  const came = students.filter(({ present }) => present).length;
  const joined =
    came < students.length
      ? t("Joined: {students} of {seats}", { students: came, seats: students.length })
      : t("Joined: {students}", { students: came });
  return (
    <>
      <div class="poster" ref={poster}>
        <img src={`/m/${code}/qr.svg`} alt={t("A QR code of the link")} />
        <div>
          <p>{link.replace(/\/join\/.*/, "")}</p>
          <b data-testid="code">{code}</b>
          <p>{joined}</p>
          {!open.value && <p>{t("Joining is locked")}</p>}
        </div>
      </div>
      {!reachable && (
        <p class="request">
          {t(
            "This link works only on this computer. For a class, start the server with --lan, or open this page by the computer's network address.",
          )}
        </p>
      )}
      <div class="buttons">
        <button type="button" onClick={() => poster.current?.requestFullscreen()}>
          {t("Show on the projector")}
        </button>
        <button type="button" onClick={toggle}>
          {open.value ? t("Lock joining") : t("Unlock joining")}
        </button>
        <a class="button" href={`/m/${code}/roster/`}>
          {t("Roster and personal codes")}
        </a>
        <a href={link}>{link}</a>
      </div>
    </>
  );
}
