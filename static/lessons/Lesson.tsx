/** A lesson, for one student at their own pace. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { Members } from "../book/MemberTag";
import type { LessonPage, Slide } from "../generated/types";
import { frameName, Narration, Problem } from "../playback/Narration";
import { useArrowKeys } from "../playback/stepping";
import { t } from "../text/translate";
import { WithTerms } from "../ui/Term";
import { Choices } from "./Choices";
import { progressOf, saveProgress, scoreOf } from "./progress";
import { Subject } from "./Subject";
import { type LoadSlide, lessonPage, useSlides } from "./slides";
import { Verdict } from "./Verdict";

export function Lesson() {
  const { lesson, own } = lessonPage();
  return (
    <Playing lesson={lesson} ending={<Onward />}>
      <a href="/lessons/">{t("All lessons")}</a>
      {own && <a href={`/lessons/${lesson.slug}/edit/`}>{t("Edit")}</a>}
      <a href={`/lessons/${lesson.slug}/present/`}>{t("Present")}</a>
    </Playing>
  );
}

interface PlayingProps {
  lesson: LessonPage["lesson"];
  /** For a lesson that the server has not stored. */
  load?: LoadSlide;
  ending?: ComponentChildren;
  /** They stand beside the title. */
  children: ComponentChildren;
}

export function Playing({ lesson, load, ending, children }: PlayingProps) {
  const saved = progressOf(lesson.slug);
  const { slide, problem, stop, done, frames, move, restart } = useSlides(lesson, saved.stop, load);
  const answers = useSignal(saved.answers);
  const answer = slide && answers.value[slide.step];
  const predicting = Boolean(slide?.question && !answer && !frames.at);
  useArrowKeys(move);
  useLayoutEffect(() => {
    if (!slide) return;
    // A link straight to the ending earns no tick.
    if (!done) saveProgress(lesson.slug, { stop });
    else if (progressOf(lesson.slug).stop >= stop - 1) saveProgress(lesson.slug, { stop, finished: true });
  }, [lesson.slug, slide, stop, done]);
  if (!slide) return <Problem problem={problem} />;

  const { question, act } = slide;
  function choose(choice: number) {
    answers.value = { ...answers.value, [(slide as Slide).step]: { choice, right: choice === question?.right } };
    saveProgress(lesson.slug, { answers: answers.value });
    frames.play(1);
  }
  function startAgain() {
    answers.value = {};
    saveProgress(lesson.slug, { answers: {} });
    restart();
  }
  const score = scoreOf(answers.value);
  return (
    <Members.Provider value={lesson.members}>
      <header class="masthead">
        <h1>{lesson.title}</h1>
        <Progress stop={stop} stops={lesson.stops.length} />
        {children}
      </header>
      <div class="two-up">
        <Subject slide={slide} frame={frames.at} />
        <section class="panel script" aria-label={t("Lesson")}>
          {done ? (
            <Ending takeaway={lesson.takeaway}>
              {score.answered > 0 && <p>{t("You predicted {right} of {answered}.", score)}</p>}
              <p>
                <button type="button" class="plain" onClick={startAgain}>
                  {t("Start this lesson again")}
                </button>
              </p>
              {ending}
            </Ending>
          ) : (
            <Setting slide={slide} revealed={!predicting && frames.at > 0}>
              {question && (
                <Choices
                  choices={question.choices}
                  chosen={answer?.choice}
                  right={predicting ? undefined : question.right}
                  onChoose={choose}
                />
              )}
              {question && !predicting && <Verdict right={answer?.right ?? null} explain={question.explain} />}
              <Narration act={act} frame={frames.at} />
            </Setting>
          )}
          <Problem problem={problem} />
          <footer class="stepper">
            <button type="button" aria-disabled={!stop && !frames.at} onClick={() => move(-1)}>
              ← {t("Back")}
            </button>
            <output>{done ? "" : frameName(frames)}</output>
            <button
              type="button"
              class={predicting || done ? "" : "primary"}
              aria-disabled={done}
              onClick={() => move(1)}
            >
              {predicting ? t("Just show me") : t("Next")} →
            </button>
          </footer>
        </section>
      </div>
    </Members.Provider>
  );
}

export function Progress({ stop, stops }: { stop: number; stops: number }) {
  const at = Math.min(stop + 1, stops);
  return (
    <span class="progress">
      <progress value={at} max={stops} aria-label={t("Progress")} /> {t("{at} of {stops}", { at, stops })}
    </span>
  );
}

interface SettingProps {
  slide: Slide;
  revealed: boolean;
  children: ComponentChildren;
}

/** Once a question is answered, its note makes room for the explanation. */
export function Setting({ slide, revealed, children }: SettingProps) {
  return (
    <div class={`setting ${revealed ? "revealed" : ""}`}>
      {slide.note && !(revealed && slide.question) && (
        <p class="note">
          <WithTerms text={slide.note} />
        </p>
      )}
      <p class="incoming">
        <WithTerms text={slide.act.title} />
      </p>
      {slide.question && (
        <h2>
          <WithTerms text={slide.question.text} />
        </h2>
      )}
      {children}
    </div>
  );
}

export function Ending({ takeaway, children }: { takeaway: string; children: ComponentChildren }) {
  return (
    <div class="setting ending">
      <h2>{takeaway ? t("What to remember") : t("That was the last step")}</h2>
      {takeaway && (
        <p class="why">
          <WithTerms text={takeaway} />
        </p>
      )}
      {children}
    </div>
  );
}

export function Onward() {
  const { lesson, next } = lessonPage();
  const mode = location.pathname.endsWith("/present/") ? `present/${location.search}` : "";
  return (
    <div class="buttons">
      {next && (
        <a class="button primary" href={`/lessons/${next.slug}/${mode}`}>
          {t("Next lesson: {title}", { title: next.title })}
        </a>
      )}
      <a class="button" href={`/compare/?lesson=${lesson.slug}`}>
        {t("Try other rules")}
      </a>
      <a class="button" href={`/sandbox/?lesson=${lesson.slug}`}>
        {t("Open in the sandbox")}
      </a>
    </div>
  );
}
