/** The attempt's questions, whether this one is saved, and the time that is left. */

import type { ComponentChildren, JSX } from "preact";
import type { QuestionPage } from "../generated/types";
import { duration } from "../text/format";
import { t } from "../text/translate";
import { useTicker } from "../ui/useTicker";
import { leaveFor, state } from "./saving";

const COUNTDOWN_MS = 15 * 60_000;
// Unlike `performance.now`, this goes on while a laptop sleeps. Only differences are used, so it may be wrong.
const loadedAt = Date.now();

const STATES = {
  untouched: "",
  saving: t("Saving…"),
  saved: `✓ ${t("Saved")}`,
  retrying: t("Not saved yet. Trying again…"),
  refused: t("Not saved"),
};

export function SavingLink({
  href,
  ...props
}: JSX.IntrinsicElements["a"] & { href: string; children: ComponentChildren }) {
  function follow(event: MouseEvent) {
    if (state.value !== "saving" && state.value !== "retrying") return;
    event.preventDefault();
    void leaveFor(href);
  }
  return <a href={href} {...props} onClick={follow} />;
}

export function AttemptBar({ page }: { page: QuestionPage }) {
  const isTrouble = state.value === "retrying" || state.value === "refused";
  return (
    <div class="attempt-bar">
      <nav aria-label={t("Questions")}>
        {page.links.map(({ number, answered, reachable }) =>
          reachable ? (
            <SavingLink
              key={number}
              class={`button ${answered ? "answered" : ""}`}
              href={`../${number}/`}
              aria-current={number === page.number ? "page" : undefined}
              aria-label={answered ? t("Question {number}, answered", { number }) : t("Question {number}", { number })}
            >
              {number}
            </SavingLink>
          ) : (
            <span key={number} class="button">
              {number}
            </span>
          ),
        )}
      </nav>
      <output class={isTrouble ? "down" : "help"}>{STATES[state.value]}</output>
      {!page.reviewing && <Due page={page} />}
    </div>
  );
}

function Due({ page }: { page: QuestionPage }) {
  useTicker(1_000);
  const left = (page.seconds_left ?? Infinity) * 1_000 - (Date.now() - loadedAt);
  if (left > COUNTDOWN_MS) return <span class="help optional">{t("Due {time}", { time: page.due })}</span>;
  if (left > 0) return <b class="down">{t("{time} left", { time: duration(left) })}</b>;
  return (
    <p class="down" role="alert">
      {t("The due time has passed. What you saved counts.")} <a href="../">{t("All questions")}</a>
    </p>
  );
}
