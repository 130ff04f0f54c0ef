import { render } from "preact";
import "../styles/book.css";
import "../styles/floor.css";
import "../styles/classes.css";
import { connect } from "../market/link";
import { Screen } from "../market/Screen";

render(<Screen />, document.getElementById("app") as HTMLElement);
connect();
