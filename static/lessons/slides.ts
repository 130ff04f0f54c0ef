/** Where a lesson has got to. The address keeps it, so a reload or a link comes back to the same stop. */

import { useSignal } from "@preact/signals";
import { pageData } from "../api/pageData";
import { call } from "../api/request";
import { useLoaded } from "../api/useLoaded";
import type { LessonPage, Slide } from "../generated/types";
import { lastFrame, useFrames } from "../playback/stepping";

export const lessonPage = () => pageData<LessonPage>();

export function useSlides({ slug, stops }: LessonPage["lesson"]) {
  const linked = Math.trunc(Number(location.hash.slice(1))) || 1;
  const wanted = useSignal({ stop: Math.min(Math.max(linked, 1), stops.length) - 1, fromEnd: false });
  const { stop, fromEnd } = wanted.value;
  const step = stops[Math.min(stop, stops.length - 1)];
  const loaded = useLoaded(step, () => call<Slide>(`/lessons/${slug}/steps/${step}`));
  const slide = loaded.data;
  const last = slide ? lastFrame(slide.act) : 0;
  const done = stop === stops.length;
  const frames = useFrames(slide, last, fromEnd ? last : 0);

  function go(to: number) {
    if (to < 0 || to > stops.length) return;
    wanted.value = { stop: to, fromEnd: to < stop };
    history.replaceState(null, "", `#${Math.min(to + 1, stops.length)}`);
  }

  function move(way: number) {
    if (loaded.stale) return;
    const frame = frames.at + way;
    if (!done && frame >= 0 && frame <= last) return frames.show(frame);
    frames.show(frames.at);
    go(stop + way);
  }

  return { ...loaded, slide, stop, done, frames, move };
}
