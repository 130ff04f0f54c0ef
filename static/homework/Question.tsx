/** One question of an attempt, to answer or to review. The server sends no answer until the review. */

import { useSignal } from "@preact/signals";
import { pageData } from "../api/pageData";
import { Members } from "../book/MemberTag";
import { Allocate } from "../exercises/Allocate";
import { Review } from "../exercises/Review";
import type { AskedExercise, AskedLesson, QuestionPage } from "../generated/types";
import { Choices } from "../lessons/Choices";
import { Subject } from "../lessons/Subject";
import { Verdict } from "../lessons/Verdict";
import { Narration, Stepper } from "../playback/Narration";
import { lastFrame, useFrames } from "../playback/stepping";
import { t } from "../text/translate";
import { WithTerms } from "../ui/Term";
import { AttemptBar, SavingLink } from "./AttemptBar";
import { leaveFor, refusal, save } from "./saving";

const page = pageData<QuestionPage>();
const following = page.links.find((link) => link.number > page.number && (link.reachable || page.gates));
const onward = following ? `../${following.number}/` : "../";
const onwardLabel = `${following ? t("Next question") : page.reviewing ? t("All questions") : t("Check and hand in")} →`;

export function Question() {
  const { asked } = page;
  return (
    <>
      <header class="masthead">
        <h1>
          {page.number}. {page.title}
        </h1>
        <SavingLink href="../">{[page.student, page.assignment].filter(Boolean).join(" · ")}</SavingLink>
      </header>
      <AttemptBar page={page} />
      {asked.kind === "exercise" ? <Exercise asked={asked} /> : <LessonQuestion asked={asked} />}
    </>
  );
}

function Refusal() {
  return refusal.value ? (
    <p class="error" role="alert" ref={(element) => element?.scrollIntoView({ block: "nearest" })}>
      {refusal.value}
    </p>
  ) : null;
}

function Exercise({ asked: { question, review, allocation: saved } }: { asked: AskedExercise }) {
  const allocation = useSignal(saved);
  if (review) {
    return (
      <Review question={question} allocation={saved} {...review}>
        <a class="button primary" href={onward}>
          {onwardLabel}
        </a>
      </Review>
    );
  }
  function change(given: typeof saved) {
    allocation.value = given;
    save({ given });
  }
  return (
    <Allocate
      question={question}
      allocation={allocation.value}
      onChange={change}
      onSubmit={() => leaveFor(onward)}
      help={<Refusal />}
    >
      <button type="submit" class="primary">
        {onwardLabel}
      </button>
    </Allocate>
  );
}

function LessonQuestion({ asked }: { asked: AskedLesson }) {
  const { slide } = asked;
  const choice = useSignal(asked.choice);
  const frames = useFrames(slide, page.reviewing ? lastFrame(slide.act) : 0, 0, page.reviewing);
  const isOpen = !(page.reviewing || page.final);
  const needsChoice = page.gates && choice.value === null;
  function choose(given: number) {
    choice.value = given;
    save({ given });
  }
  function goOn() {
    if (page.gates && choice.value !== null) save({ given: choice.value, final: true });
    void leaveFor(onward);
  }
  return (
    <Members.Provider value={asked.members}>
      <div class="two-up">
        <Subject slide={slide} frame={frames.at} />
        <section class="panel script" aria-label={t("Lesson")}>
          <div class={`setting ${page.reviewing ? "revealed" : ""}`}>
            {!page.reviewing &&
              [...asked.notes, slide.note].filter(Boolean).map((note) => (
                <p key={note} class="note">
                  <WithTerms text={note} />
                </p>
              ))}
            <p class="incoming">
              <WithTerms text={slide.act.title} />
            </p>
            <h2>
              <WithTerms text={asked.text} />
            </h2>
            <Choices
              choices={asked.choices}
              chosen={choice.value}
              right={slide.question?.right}
              onChoose={isOpen ? choose : () => undefined}
            />
            <Refusal />
            {slide.question ? (
              <>
                <Verdict right={choice.value === slide.question.right} explain={slide.question.explain} />
                <Stepper frames={frames} />
                <Narration act={slide.act} frame={frames.at} />
              </>
            ) : (
              page.final && <p class="help">{t("This answer is final.")}</p>
            )}
          </div>
          <footer class="stepper">
            <output>{page.gates && t("Going on makes this answer final.")}</output>
            <button type="button" class="primary" disabled={needsChoice} onClick={goOn}>
              {onwardLabel}
            </button>
          </footer>
        </section>
      </div>
    </Members.Provider>
  );
}
