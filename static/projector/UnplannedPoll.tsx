import { IncomingMember } from "../book/Queue";
import { OpenPoll } from "../classes/OpenPoll";
import { send } from "../classes/unplannedPoll";
import type { Poll } from "../generated/types";
import { BookAtFrame } from "../playback/BookAtFrame";
import { t } from "../text/translate";
import { useClicker } from "./clicker";
import { ROWS } from "./LiveBook";

/** It shows the book as it stood when the question was asked, as the students' screens do. */
export function UnplannedPoll({ poll }: { poll: Poll }) {
  useClicker((way) => way > 0 && (poll.revealed ? send("/poll", "DELETE") : send("/poll/reveal", "POST")));
  return (
    <main class={`projector ${poll.act ? "" : "question-alone"}`}>
      {poll.act && (
        <IncomingMember.Provider value={poll.incoming_member}>
          <BookAtFrame act={poll.act} frame={0} rows={ROWS} />
        </IncomingMember.Provider>
      )}
      <section class="panel demonstration" aria-label={t("Poll")}>
        <OpenPoll poll={poll} />
      </section>
    </main>
  );
}
