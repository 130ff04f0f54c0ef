/** Lessons, presenter mode, the sandbox, comparisons and rewind: the pages that step through a market. */

import { render } from "preact";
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
import { Sandbox } from "../sandbox/Sandbox";

const SCREENS = { lesson: Lesson, presenter: Presenter, sandbox: Sandbox, compare: Compare, rewind: Rewind };
const Screen = SCREENS[pageData<{ screen: keyof typeof SCREENS }>().screen];

render(<Screen />, document.getElementById("studio") as HTMLElement);
