/** Lessons, presenter mode, the sandbox, comparisons and rewind: the pages that step through a market. */

import { render } from "preact";
import type { TeachingPage } from "../generated/types";
import "../styles/book.css";
import "../styles/playback.css";
import "../styles/playback-pages.css";
import "../styles/compare.css";
import "../styles/rewind.css";
import { pageData } from "../api/pageData";
import { Lesson } from "../lessons/Lesson";
import { Presenter } from "../lessons/Presenter";
import { Rewind } from "../rewind/Rewind";
import { Compare } from "../sandbox/Compare";
import { EveryMarket } from "../sandbox/EveryMarket";
import { Sandbox } from "../sandbox/Sandbox";

const SCREENS = {
  lesson: Lesson,
  presenter: Presenter,
  sandbox: Sandbox,
  compare: Compare,
  every_market: EveryMarket,
  rewind: Rewind,
};
const Screen = SCREENS[pageData<TeachingPage>().screen];

render(<Screen />, document.getElementById("studio") as HTMLElement);
