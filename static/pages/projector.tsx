import { render } from "preact";
import "../styles/book.css";
import "../styles/trading.css";
import "../styles/playback.css";
import "../styles/projector.css";
import { followPoll } from "../classes/unplannedPoll";
import { connect } from "../live/socket";
import { Projector } from "../projector/Projector";
import { followProjection } from "../projector/state";

render(<Projector />, document.getElementById("app") as HTMLElement);
connect();
followProjection();
followPoll();
