import { render } from "preact";
import "../styles/clearing.css";
import { Calculator } from "../clearing/Calculator";

render(<Calculator />, document.getElementById("calculator") as HTMLElement);
