/** Where a lesson has got to. The address keeps the stop and the history entry keeps the fill, for a reload. */

import { useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { pageData } from "../api/pageData";
import { ApiError, call } from "../api/request";
import { useLoaded } from "../api/useLoaded";
import type { LessonPage, Slide } from "../generated/types";
import { lastFrame, useFrames } from "../playback/stepping";
import { t } from "../text/translate";

const RETRY_MS = 1_500;
const END = "#end";

export const lessonPage = () => pageData<LessonPage>();

export type LoadSlide = (step?: number) => Promise<Slide>;

function slidesOf(slug: string): LoadSlide {
  return (step) => call(`/lessons/${slug}/steps/${step}`);
}

/** `resumeAt` is the stop to open when the address names none. The stop after the last is the ending. */
export function useSlides({ slug, stops }: LessonPage["lesson"], resumeAt = 0, load = slidesOf(slug)) {
  const wanted = useSignal({ stop: linkedStop(stops.length, resumeAt), frame: Number(history.state?.frame) || 0 });
  const attempt = useSignal(0);
  const step = stops[Math.min(wanted.value.stop, stops.length - 1)];
  const loaded = useLoaded(`${step} ${attempt.value}`, () => load(step));
  // Until the wanted slide has come, the one before it stays on the screen, and the lesson cannot move past it.
  const slide = loaded.data;
  const arrived = slide?.step === step;
  const stop = slide && !arrived ? stops.indexOf(slide.step) : wanted.value.stop;
  const done = stop === stops.length;
  const last = slide ? lastFrame(slide.act) : 0;
  const frames = useFrames(slide, last, wanted.value.frame);

  const failure = arrived ? undefined : loaded.problem;
  const passing = failure && (!failure.status || failure.status === 429 || failure.status >= 500);
  useEffect(() => {
    if (!passing) return;
    const timer = setTimeout(() => attempt.value++, RETRY_MS);
    return () => clearTimeout(timer);
  }, [failure, passing, attempt]);

  useLayoutEffect(() => {
    if (arrived) history.replaceState({ frame: frames.at }, "", done ? END : `#${stop + 1}`);
  }, [arrived, stop, done, frames.at]);

  function go(to: number) {
    if (to < 0 || to > stops.length) return;
    wanted.value = { stop: to, frame: to < stop ? Number.POSITIVE_INFINITY : 0 };
  }

  function move(way: number) {
    if (!arrived) return;
    const frame = frames.at + way;
    if (!done && frame >= 0 && frame <= last) return frames.show(frame);
    frames.show(frames.at);
    go(stop + way);
  }

  function restart() {
    frames.show(0);
    wanted.value = { stop: 0, frame: 0 };
  }

  const problem = passing
    ? new ApiError(t("The next step has not come yet. The lesson will go on by itself when the connection is back."))
    : failure;
  return { slide, problem, stale: !arrived, stop, done, frames, move, restart };
}

function linkedStop(stops: number, otherwise: number): number {
  if (location.hash === END) return stops;
  const linked = Math.trunc(Number(location.hash.slice(1)));
  return Math.max(linked ? Math.min(linked, stops) - 1 : Math.min(Math.trunc(otherwise), stops), 0);
}
