/** Lessons, presenter mode, the sandbox, comparisons and rewind: the pages that step through a market. */

import { render } from "preact";
import "../styles/book.css";
import "../styles/stage.css";
import "../styles/studio.css";
import "../styles/compare.css";
import "../styles/rewind.css";
import { pageData } from "../common/page";
import { Compare } from "../teaching/Compare";
import { Lesson } from "../teaching/Lesson";
import { Presenter } from "../teaching/Presenter";
import { Rewind } from "../teaching/Rewind";
import { Sandbox } from "../teaching/Sandbox";

const SCREENS = { lesson: Lesson, presenter: Presenter, sandbox: Sandbox, compare: Compare, rewind: Rewind };
const Screen = SCREENS[pageData<{ screen: keyof typeof SCREENS }>().screen];

render(<Screen />, document.getElementById("studio") as HTMLElement);
