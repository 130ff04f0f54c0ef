import { render } from "preact";
import "../styles/book.css";
import "../styles/floor.css";
import "../styles/classes.css";
import { Console } from "../classes/Console";
import { connect } from "../market/link";

render(<Console />, document.getElementById("app") as HTMLElement);
connect();
