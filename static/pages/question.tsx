import { render } from "preact";
import "../styles/book.css";
import "../styles/playback.css";
import "../styles/playback-pages.css";
import "../styles/question.css";
import { Question } from "../homework/Question";

render(<Question />, document.getElementById("question") as HTMLElement);
