import { render } from "preact";
import "./styles/base.css";
import { App } from "./shell/App";

render(<App />, document.body.appendChild(document.createElement("div")));
