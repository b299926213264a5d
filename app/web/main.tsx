import { render } from "preact";
import { watchStatus } from "./api/status.ts";
import { App } from "./shell/app.tsx";

watchStatus();
render(<App />, document.body);
