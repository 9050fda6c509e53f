import { h, render } from "preact";
import { App } from "./frame/app.js";

render(h(App, null), document.body);
