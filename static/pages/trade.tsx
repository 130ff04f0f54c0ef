import { render } from "preact";
import "../styles/book.css";
import "../styles/trading.css";
import "../styles/classes.css";
import { connect } from "../live/socket";
import { TradingScreen } from "../trading/TradingScreen";

render(<TradingScreen />, document.getElementById("app") as HTMLElement);
connect();
