import type { ComponentChildren } from "preact";
import { t } from "../text/translate";
import { withoutSources } from "../ui/Explained";
import { phone } from "../ui/phone";
import { dismiss, notices } from "./notices";
import { RoundBanner } from "./RoundStatus";
import { answerIsLate, connection, connectionStatus, pauseReason, sendOrWarn } from "./socket";
import { standing } from "./state";

/** What stops this trader from trading, if anything does. */
export function Banners({ children }: { children?: ComponentChildren }) {
  const outages = {
    offline: t("The connection is lost. What you see may be out of date. Reconnecting…"),
    worker_away: t("The matching engine is not answering. Your orders are safe, and this page will recover by itself."),
    trouble: pauseReason.value,
    signed_out: t("You are no longer signed in to this market. Reload the page to join again."),
    connecting: "",
    live: "",
  };
  const reopen = () => sendOrWarn({ action: "connect" });
  return (
    <div class="banners" role="alert">
      {outages[connectionStatus.value] && <p class="banner outage">{outages[connectionStatus.value]}</p>}
      <RoundBanner />
      {children}
      {standing.value?.suspended && (
        <p class="banner">{t("You are suspended. You can cancel orders, but not enter or amend them.")}</p>
      )}
      {standing.value?.lost.includes(connection) && (
        <p class="banner">
          {t("Your connection was lost, so its day orders were cancelled and it is blocked.")}
          <button type="button" onClick={reopen}>
            {t("Reopen it")}
          </button>
        </p>
      )}
    </div>
  );
}

export function Notices() {
  return (
    <div class="notices" role="log" aria-label={t("Notices")}>
      {notices.value.map(({ key, tone, title, text }) => (
        <div key={key} class={`notice ${tone}`}>
          <p>
            <b>{title}</b> {phone.value ? withoutSources(text) : text}
          </p>
          <button type="button" class="icon" aria-label={t("Dismiss")} onClick={() => dismiss(key)}>
            ✕
          </button>
        </div>
      ))}
      {answerIsLate.value && (
        <div class="notice warning">
          <p>
            <b>{t("Not confirmed yet")}</b> {t("What you last sent has had no answer. Check your connection.")}
          </p>
        </div>
      )}
    </div>
  );
}
