import { render } from "preact";
import "../styles/clearing.css";
import { ClearingPage } from "../clearing/ClearingPage";
import { keepFresh } from "../clearing/state";

render(<ClearingPage />, document.getElementById("clearing") as HTMLElement);
keepFresh();
