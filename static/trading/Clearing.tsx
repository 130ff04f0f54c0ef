import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { api, page } from "../api/seat";
import type { ActionNotice, ActionNotices } from "../generated/types";
import { header } from "../live/state";
import { day } from "../text/format";
import { t } from "../text/translate";

const SHOWN = 2;
const address = () => `/m/${page.code}/${page.instructor ? "teach/" : ""}clearing/`;

/** In the top bar of the trading screen. */
export function ClearingLinks() {
  return <a href={address()}>{t("Clearing")}</a>;
}

/** Under the top bar: corporate actions, and the notice of a default that Alpha 7.5(1) gives every member. */
export function ClearingOnScreen() {
  const actions = useSignal<ActionNotice[]>([]);
  const dismissed = useSignal("");
  const { announced = [], effective_today = 0, defaults = [] } = header.value?.clearing ?? {};
  const news = announced.length || effective_today ? `${header.value?.date} ${announced} ${effective_today}` : "";

  useEffect(() => {
    let wanted = true;
    actions.value = [];
    if (news) {
      api<ActionNotices>("/corporate-actions").then(
        (answer) => {
          if (wanted) actions.value = answer.actions;
        },
        () => null,
      );
    }
    return () => {
      wanted = false;
    };
  }, [news]);

  return (
    <div role="status">
      {defaults.map((member) => (
        <p key={member} class="banner">
          {t("Member {member} is in default, and suspended until it is reinstated.", { member })}
        </p>
      ))}
      {actions.value.length > 0 && dismissed.value !== news && (
        <p class="banner">
          {actions.value.slice(-SHOWN).map(({ number, ex_date, what }, index) => (
            <span key={index}>
              {what}{" "}
              {number && ex_date ? t("The ex-date is {date}.", { date: day(ex_date) }) : t("It took effect today.")}
            </span>
          ))}
          <a href={`${address()}#actions`}>{t("All corporate actions")}</a>
          <button type="button" class="plain" aria-label={t("Dismiss")} onClick={() => (dismissed.value = news)}>
            ✕
          </button>
        </p>
      )}
    </div>
  );
}
