import { render } from "preact";
import "../styles/book.css";
import "../styles/trading.css";
import "../styles/playback.css";
import "../styles/classes.css";
import "../styles/surveillance.css";
import { Console } from "../classes/Console";
import { followPoll } from "../classes/unplannedPoll";
import { connect } from "../live/socket";

render(<Console />, document.getElementById("app") as HTMLElement);
connect();
followPoll();
