/** The instructor's question, on a student's screen. */

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { ApiError } from "../api/request";
import { api } from "../api/seat";
import { useLoaded } from "../api/useLoaded";
import { Members } from "../book/MemberTag";
import { IncomingMember } from "../book/Queue";
import type { CurrentPoll, Poll } from "../generated/types";
import { messages } from "../live/socket";
import { openOrders } from "../live/state";
import { Problem } from "../playback/Narration";
import { t, tn } from "../text/translate";
import { Dialog } from "../ui/Dialog";
import { Choices } from "./Choices";
import { PollSubject } from "./Subject";
import { Verdict } from "./Verdict";

export function ClassPoll() {
  // An order stays marked in the question's book after it has traded.
  const own = useRef(new Set<number>()).current;
  const nudges = useSignal(0);
  const putAway = useSignal("");
  const refusal = useSignal<ApiError | null>(null);
  const poll = useLoaded(nudges.value, () => api<CurrentPoll>("/poll")).data?.poll;
  useEffect(() => {
    const nudge = () => {
      refusal.value = null;
      nudges.value++;
    };
    // An overview follows every reconnection, during which a question may have been missed.
    for (const type of ["poll", "overview"]) messages.addEventListener(type, nudge);
    return () => {
      for (const type of ["poll", "overview"]) messages.removeEventListener(type, nudge);
    };
  }, [nudges, refusal]);
  // On a phone, the reason for the answer is below the choices.
  const score = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    if (poll?.revealed) score.current?.scrollIntoView({ block: "nearest" });
  }, [poll?.revealed]);
  if (!poll?.live) own.clear();
  if (!poll) return null;
  if (poll.live) for (const stamp of openOrders.value.flatMap(({ stamps }) => stamps)) own.add(stamp);

  async function answer(choice: number) {
    const sent = api("/poll/answer", "POST", { poll: poll?.id, choice });
    refusal.value = await sent.then(
      () => null,
      (error: ApiError) => error,
    );
    nudges.value++;
  }

  const state = `${poll.id} ${poll.revealed}`;
  if (putAway.value === state) {
    return poll.revealed ? null : (
      <p class="banner">
        {t("Your instructor has asked a question.")}
        <button type="button" onClick={() => (putAway.value = "")}>
          {t("Show it")}
        </button>
      </p>
    );
  }
  return (
    <Dialog
      title={poll.unplanned ? t("A question for you") : t("Your prediction")}
      wide={Boolean(poll.act)}
      onClose={() => (putAway.value = state)}
    >
      <Members.Provider value={poll.members}>
        <div class={`class-poll ${poll.act ? "two-up" : ""}`}>
          <IncomingMember.Provider value={poll.incoming_member}>
            <PollSubject poll={poll} own={own} />
          </IncomingMember.Provider>
          <div class="setting">
            {poll.act?.title && <p class="incoming">{poll.act.title}</p>}
            <h3>{poll.text}</h3>
            <Choices
              choices={poll.choices}
              chosen={poll.choice}
              right={poll.right}
              counts={poll.revealed ? poll.counts : undefined}
              onChoose={poll.revealed && poll.right === undefined ? undefined : answer}
              outcomes={poll.live && (!poll.unplanned || Boolean(poll.incoming_member))}
              lettered={poll.live}
            />
            <Problem problem={refusal.value} />
            {poll.revealed && (
              <Verdict
                right={poll.choice === null || poll.right === undefined ? null : poll.choice === poll.right}
                explain={poll.explanation?.join(" ") ?? ""}
              />
            )}
            <p class="help" role="status" ref={score}>
              {poll.revealed
                ? scoreLine(poll)
                : poll.choice === null
                  ? poll.note
                  : t("Your answer is in. You can change it until the reveal.")}
            </p>
          </div>
        </div>
      </Members.Provider>
    </Dialog>
  );
}

function scoreLine({ score, skipped, right: answer }: Poll): string {
  if (answer === undefined) return t("This question has no right answer.");
  const [right = 0, answered = 0] = score ?? [];
  const told = t("Your score: {right} of {answered}.", { right, answered });
  return skipped ? `${told} ${tn("You skipped {count} question.", "You skipped {count} questions.", skipped)}` : told;
}
