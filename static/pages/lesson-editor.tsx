import { render } from "preact";
import "../styles/book.css";
import "../styles/playback.css";
import "../styles/playback-pages.css";
import "../styles/lesson-editor.css";
import { LessonEditor } from "../lesson-editor/LessonEditor";

render(<LessonEditor />, document.getElementById("editor") as HTMLElement);
