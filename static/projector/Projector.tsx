/** A live market for the back row. It shows the public book, by member, until the instructor turns on X-ray. */

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { Members } from "../book/MemberTag";
import { IncomingMember } from "../book/Queue";
import { AskQuestion } from "../classes/AskQuestion";
import { RoleStrip } from "../classes/RoleStrip";
import { poll } from "../classes/unplannedPoll";
import { Banners } from "../live/Banners";
import { LiveNavigation } from "../live/LiveNavigation";
import { members, seat, symbol, xray } from "../live/state";
import { TopBar } from "../live/TopBar";
import { Problem } from "../playback/Narration";
import { t } from "../text/translate";
import { Dialog } from "../ui/Dialog";
import { AddOrder, type Draft, draftAt } from "./AddOrder";
import { Fills } from "./Fills";
import { HeldOrder } from "./HeldOrder";
import { LessonBooks } from "./LessonBooks";
import { LiveBook } from "./LiveBook";
import { problem, projection } from "./state";
import { UnplannedPoll } from "./UnplannedPoll";

/** It shows no notices: they say "you", and can tell of hidden orders and private news. */
export function Projector() {
  const asking = useSignal(false);
  return (
    <Members.Provider value={members.value}>
      <TopBar />
      <LiveNavigation>
        <button type="button" onClick={() => (asking.value = true)}>
          {t("Ask a question")}
        </button>
        <button
          type="button"
          aria-pressed={xray.value}
          title={t("Shows hidden orders, anonymous members and students' names")}
          onClick={() => (xray.value = !xray.value)}
        >
          {t("X-ray")}
        </button>
        {document.fullscreenEnabled && (
          <button type="button" onClick={toggleFullScreen}>
            {t("Full screen")}
          </button>
        )}
      </LiveNavigation>
      <Banners />
      <RoleStrip />
      {poll.value ? (
        <UnplannedPoll key={poll.value.id} poll={poll.value} />
      ) : (
        <IncomingMember.Provider value={projection.value?.held?.member}>
          <Stage />
        </IncomingMember.Provider>
      )}
      {asking.value && (
        <Dialog title={t("Ask a question")} onClose={() => (asking.value = false)}>
          <AskQuestion onAsked={() => (asking.value = false)} />
        </Dialog>
      )}
    </Members.Provider>
  );
}

function Stage() {
  const draft = useSignal<Draft | null>(null);
  const held = projection.value?.held;
  useEffect(() => {
    draft.value = null;
  }, [held?.id, held?.sent, draft]);
  const view = symbol.value;
  if (!(view && projection.value)) {
    return <main class="empty">{seat.value && !view ? t("This market has no symbol yet.") : t("Connecting…")}</main>;
  }
  return (
    <main class="projector">
      {held?.arrived ? (
        <Fills key={held.id} held={held} />
      ) : (
        <>
          <LiveBook key={held?.id} view={view} onPick={(pick) => (draft.value = draftAt(view, pick))} />
          <section class="panel demonstration" aria-label={t("Demonstration")}>
            {draft.value ? (
              <AddOrder view={view} draft={draft.value} onClose={() => (draft.value = null)} />
            ) : held ? (
              <HeldOrder held={held} students={projection.value.students} />
            ) : (
              <LessonBooks view={view} stoppedBots={projection.value.stopped_bots} />
            )}
            <Problem problem={problem.value} />
          </section>
        </>
      )}
    </main>
  );
}

function toggleFullScreen(): void {
  void (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
}
