import { render } from "preact";
import "../styles/results.css";
import { ResultsPage } from "../classes/ResultsPage";

render(<ResultsPage />, document.getElementById("results") as HTMLElement);
