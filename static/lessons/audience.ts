/** The class that a lesson is presented to. The navigation bar follows it, so that the page has only one market. */

import { useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { asInstructor, call } from "../api/request";
import type { TaughtMarket } from "../generated/types";
import { lastMarket, rememberMarket } from "../live/lastMarket";

const KEY = "presenting to";
const ANNOUNCE_EVERY_MS = 20_000;

/** A link may name the `class`, or a market to `rehearse` for, whose students are asked nothing. */
export function useAudience(classes: TaughtMarket[]) {
  const query = new URLSearchParams(location.search);
  const taught = (wanted: string | null) => classes.find((one) => one.code === wanted)?.code ?? "";
  const rehearsed = taught(query.get("rehearse"));
  const code = useSignal(rehearsed ? "" : taught(query.get("class") ?? rememberedClass()));

  useLayoutEffect(() => {
    sessionStorage.setItem(KEY, code.value);
    if (code.value || rehearsed) rememberMarket(code.value || rehearsed);
  }, [code.value, rehearsed]);
  useAnnouncing(code.value);

  function choose(chosen: string) {
    query.delete("rehearse");
    query.set("class", chosen);
    history.replaceState(history.state, "", `?${query}${location.hash}`);
    code.value = chosen;
  }
  const back = query.get("back") ?? "";
  return { code, rehearsed, choose, wayOut: /^\/courses\/\d+\//.test(back) ? back : "/lessons/" };
}

/** The last lesson's class, unless this tab has gone on to another market since. */
function rememberedClass(): string | null {
  const code = sessionStorage.getItem(KEY);
  return code === lastMarket.peek() ? code : null;
}

/** Keeps the lesson under "Live now" on the pages of a course's students. */
function useAnnouncing(code: string): void {
  useEffect(() => {
    if (!code) return;
    const announce = () =>
      document.hidden || call("/presenting", { method: "POST", headers: asInstructor(code) }).catch(() => null);
    void announce();
    const timer = setInterval(announce, ANNOUNCE_EVERY_MS);
    return () => clearInterval(timer);
  }, [code]);
}
