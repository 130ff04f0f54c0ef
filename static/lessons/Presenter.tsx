/** A lesson on the projector. One key goes through it all: ask the class, reveal, each fill, the next question. */

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { ApiError } from "../api/request";
import { asInstructor, call } from "../api/request";
import { useLoaded } from "../api/useLoaded";
import { Members } from "../book/MemberTag";
import type { CurrentPoll, Poll, Scores as ScoreList } from "../generated/types";
import { frameName, Narration, Problem } from "../playback/Narration";
import { useArrowKeys } from "../playback/stepping";
import { count } from "../text/format";
import { t, tn } from "../text/translate";
import { LanguageSwitch } from "../ui/LanguageSwitch";
import { toggleTheme } from "../ui/theme";
import { useAudience } from "./audience";
import { Choices } from "./Choices";
import { Ending, Onward, Progress, Setting } from "./Lesson";
import { Subject } from "./Subject";
import { lessonPage, useSlides } from "./slides";
import { Verdict } from "./Verdict";

const COUNT_EVERY_MS = 700;
const BEST_SHOWN = 5;

export function Presenter() {
  const { lesson, classes } = lessonPage();
  const { slide, problem, stale, stop, done, frames, move } = useSlides(lesson);
  const { code, rehearsed, choose, wayOut } = useAudience(classes);
  const polling = usePolling(code.value);
  // Going back over a question must not put it to the class, and score it, a second time.
  const revealed = useRef(new Set<number>()).current;

  const current = polling.poll.value;
  const poll = !done && current?.lesson === lesson.slug && current.step === slide?.step ? current : null;
  const waiting = Boolean(slide?.question && !frames.at && !done);
  const toAsk = waiting && code.value && !poll && !revealed.has(slide?.step ?? -1);

  async function advance(way: number) {
    if (!slide || stale || polling.busy.value) return;
    if (way > 0 && toAsk) return void polling.send("/poll", "POST", { lesson: lesson.slug, step: slide.step });
    if (way > 0 && waiting && poll && !poll.revealed && !(await polling.send("/poll/reveal", "POST"))) return;
    if (way > 0 && waiting) revealed.add(slide.step);
    const leaves = way > 0 ? frames.at === frames.last : frames.at === 0;
    if (poll && leaves) await polling.send("/poll", "DELETE");
    move(way);
  }
  useArrowKeys(advance);
  if (!slide) return <Problem problem={problem} />;

  function changeClass(chosen: string, control: HTMLElement) {
    if (current) void polling.send("/poll", "DELETE");
    // What was only rehearsed, or put to another class, is still to be asked.
    revealed.clear();
    choose(chosen);
    // Drops the focus, or the arrow keys would keep changing the chosen class.
    control.blur();
  }

  const { question, act } = slide;
  const answered = poll?.answered ?? 0;
  return (
    <Members.Provider value={lesson.members}>
      <header class="masthead">
        <h1>{lesson.title}</h1>
        <Progress stop={stop} stops={lesson.stops.length} />
        {classes.length > 0 && (
          <select
            aria-label={t("Class to ask")}
            value={code.value}
            onChange={({ currentTarget }) => changeClass(currentTarget.value, currentTarget)}
          >
            <option value="">{t("Ask no class")}</option>
            {classes.map((one) => (
              <option key={one.code} value={one.code}>
                {one.name} ({one.code})
              </option>
            ))}
          </select>
        )}
        {document.fullscreenEnabled && (
          <button type="button" onClick={toggleFullScreen}>
            {t("Full screen")}
          </button>
        )}
        <button type="button" class="icon" aria-label={t("Switch between light and dark")} onClick={toggleTheme}>
          ◐
        </button>
        <LanguageSwitch />
        <a href={wayOut}>{t("Leave")}</a>
      </header>
      {rehearsed && (
        <p class="rehearsal">
          {t("This lesson is for another week, so you are rehearsing. Students see nothing.")}
          <button type="button" onClick={(event) => changeClass(rehearsed, event.currentTarget)}>
            {t("Present to the class now")}
          </button>
        </p>
      )}
      <div class="two-up">
        <Subject slide={slide} frame={frames.at} />
        <section class="panel script" aria-label={t("Lesson")}>
          {done ? (
            <Ending takeaway={lesson.takeaway}>
              {code.value && <Scores code={code.value} />}
              <Onward />
            </Ending>
          ) : (
            <Setting slide={slide} revealed={frames.at > 0}>
              {question && (
                <Choices
                  choices={question.choices}
                  right={waiting ? undefined : question.right}
                  counts={poll?.revealed ? poll.counts : undefined}
                />
              )}
              {poll && waiting && (
                <p class="turnout" role="status">
                  {tn("{count} of {students} has answered.", "{count} of {students} have answered.", answered, {
                    students: poll.students ?? 0,
                  })}{" "}
                  {t("The market's code is {code}.", { code: code.value })}
                </p>
              )}
              <Narration act={act} frame={frames.at} />
              {question && frames.at === frames.last && <Verdict right={null} explain={question.explain} />}
            </Setting>
          )}
          <Problem problem={problem ?? polling.problem.value} />
          <footer class="stepper">
            <button type="button" aria-disabled={!stop && !frames.at} onClick={() => advance(-1)}>
              ← {t("Back")}
            </button>
            <output>{done ? "" : frameName(frames)}</output>
            <button type="button" class="primary" aria-disabled={done} onClick={() => advance(1)}>
              {toAsk ? t("Ask the class") : waiting ? t("Reveal") : t("Next")} →
            </button>
          </footer>
        </section>
      </div>
    </Members.Provider>
  );
}

function toggleFullScreen(): void {
  void (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
}

function usePolling(teaching: string) {
  const poll = useSignal<Poll | null>(null);
  const problem = useSignal<ApiError | null>(null);
  const busy = useSignal(false);
  const sent = useRef(0);

  async function send(path: string, method: string, body?: object): Promise<boolean> {
    busy.value = true;
    try {
      poll.value = (await call<CurrentPoll>(path, { method, body, headers: asInstructor(teaching) })).poll;
      problem.value = null;
    } catch (error) {
      problem.value = error as ApiError;
    }
    sent.current++;
    busy.value = false;
    return !problem.value;
  }

  useEffect(() => {
    poll.value = null;
    if (!teaching) return;
    async function refreshVotes() {
      const before = sent.current;
      const answer = await call<CurrentPoll>("/poll", { headers: asInstructor(teaching) }).catch(() => null);
      // A vote count requested before a command must not overwrite that command's answer.
      if (answer && before === sent.current && !busy.peek()) poll.value = answer.poll;
    }
    void refreshVotes();
    const timer = setInterval(() => poll.peek()?.revealed === false && refreshVotes(), COUNT_EVERY_MS);
    return () => {
      clearInterval(timer);
      sent.current++;
    };
  }, [teaching, poll, busy]);
  return { poll, problem, busy, send };
}

function Scores({ code }: { code: string }) {
  const { data } = useLoaded(code, () => call<ScoreList>("/poll/scores", { headers: asInstructor(code) }));
  if (!data?.scores.length) return null;
  return (
    <table>
      <caption>{t("The best predictors so far")}</caption>
      <tbody>
        {data.scores.slice(0, BEST_SHOWN).map(({ name, right, answered }, index) => (
          <tr key={index}>
            <th scope="row" class="wraps">
              {name}
            </th>
            <td class="number">
              {count(right)} / {count(answered)}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
