import { render } from "preact";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/map.css";
import "./styles/panels.css";
import { program } from "./engine/program";
import { App } from "./shell/App";
import { listenToWindow } from "./shell/window";
import { notifyError } from "./state/notices";

listenToWindow();
render(<App />, document.body.appendChild(document.createElement("div")));
// It is compiled while the user looks for a file.
program().catch(notifyError);
