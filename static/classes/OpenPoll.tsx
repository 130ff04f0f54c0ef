/** An unplanned question while it is before the class. Nobody sees the votes until the reveal. */

import { useSignal } from "@preact/signals";
import type { ApiError } from "../api/request";
import { page } from "../api/seat";
import type { Poll } from "../generated/types";
import { Choices, letterOf } from "../lessons/Choices";
import { Verdict } from "../lessons/Verdict";
import { Problem } from "../playback/Narration";
import { t, tn } from "../text/translate";
import { ignoreSecondTap } from "../ui/doubleTap";
import { AskQuestion } from "./AskQuestion";
import { busy, poll as current, send } from "./unplannedPoll";

export function OpenPoll({ poll }: { poll: Poll }) {
  const problem = useSignal<ApiError | null>(null);
  async function press(path: string, method = "POST", body?: object) {
    ignoreSecondTap();
    problem.value = await send(path, method, body);
  }
  return (
    <>
      <div class={`setting scrolls ${poll.revealed ? "revealed" : ""}`}>
        {poll.act?.title && <p class="incoming">{poll.act.title}</p>}
        <h2>{poll.text}</h2>
        <Choices
          choices={poll.choices}
          right={poll.right}
          counts={poll.counts}
          outcomes={Boolean(poll.incoming_member)}
          lettered
        />
        {poll.revealed ? (
          <Verdict right={null} explain={poll.explanation?.join(" ") ?? ""} />
        ) : (
          <p class="hint" role="status">
            {tn("{count} of {students} has answered.", "{count} of {students} have answered.", poll.answered ?? 0, {
              students: poll.students ?? 0,
            })}{" "}
            {t("The market's code is {code}.", { code: page.code })}
          </p>
        )}
      </div>
      <Problem problem={problem.value} />
      {poll.revealed ? (
        <footer>
          <label>
            <input
              type="checkbox"
              checked={poll.scored}
              onChange={(event) => press(`/polls/${poll.id}`, "PATCH", { scored: event.currentTarget.checked })}
            />{" "}
            {t("This question counts")}
          </label>
          <button type="button" class="primary" onClick={() => press("/poll", "DELETE")}>
            {t("End the question")}
          </button>
        </footer>
      ) : (
        <>
          {poll.opinion && (
            <footer>
              <span>{t("Reveal, with this as the right answer:")}</span>
              {poll.choices.map((choice, index) => (
                <button key={choice} type="button" title={choice} onClick={() => press(`/poll/reveal?right=${index}`)}>
                  {letterOf(index)}
                </button>
              ))}
            </footer>
          )}
          <footer>
            <button type="button" onClick={() => press("/poll", "DELETE")}>
              {t("Withdraw the question")}
            </button>
            <button type="button" class="primary" aria-busy={busy.value} onClick={() => press("/poll/reveal")}>
              {poll.opinion ? t("Show the votes") : t("Reveal")}
            </button>
          </footer>
        </>
      )}
    </>
  );
}

/** The console's tab. */
export function PollPanel() {
  return (
    <>
      {current.value ? <OpenPoll key={current.value.id} poll={current.value} /> : <AskQuestion />}
      <p>
        <a href={`/m/${page.code}/polls/`}>{t("Past questions, and which of them count")}</a>
      </p>
    </>
  );
}
