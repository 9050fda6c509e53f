/** Short messages in a corner. One that reports a loss stays until it is closed. */
import { h } from "preact";
import { useRedraw } from "../core/loading.js";
import { icon } from "./icon.js";
import { shown } from "./text.js";
import { button } from "./widgets.js";

const SHOWN_MILLIS = 3000;

/** @type {Set<{ lines: string[], isWarning: boolean }>} */
const toasts = new Set();
let redraw = () => {};

/** @param {string[]} lines @param {boolean} [isWarning] */
export function toast(lines, isWarning = false) {
  const made = { lines, isWarning };
  toasts.add(made);
  redraw();
  if (!isWarning) {
    setTimeout(() => toasts.delete(made) && redraw(), SHOWN_MILLIS);
  }
}

/** @param {string} text @param {string} what */
export function copy(text, what) {
  navigator.clipboard.writeText(text).then(
    () => toast([`Copied the ${what}.`]),
    () => toast(["The browser does not allow copying."], true),
  );
}

export function Toasts() {
  redraw = useRedraw();
  return h(
    "div",
    { class: "toasts", role: "status" },
    [...toasts].map((each) =>
      h(
        "div",
        { class: "toast" },
        icon(each.isWarning ? "warning" : "check"),
        h(
          "div",
          null,
          each.lines.map((line) => h("p", null, shown(line))),
        ),
        each.isWarning &&
          button("Close", () => toasts.delete(each) && redraw(), { icon: "close", bare: true }),
      ),
    ),
  );
}
