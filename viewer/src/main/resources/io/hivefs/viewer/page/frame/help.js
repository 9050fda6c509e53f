import { h } from "preact";
import { button } from "../ui/widgets.js";

const SHORTCUTS = [
  ["Alt+Shift+1…6", "Go to a screen."],
  ["Tab", "Go to the next part of the screen."],
  ["/", "Go to the address bar or the search field."],
  ["↑ ↓ PgUp PgDn Home End", "Move in a list."],
  ["→ ←", "Open or close a key. In bytes, bars and cells, move sideways."],
  ["a…z", "In Browse, go to the key whose name starts so."],
  ["Enter", "Open a hit or a key of the timeline. Zoom to the selected bars."],
  ["Shift+arrows", "Select several bytes or bars."],
  ["+ -", "Zoom the timeline."],
  ["n p", "In Compare, go to the next or the previous change."],
  ["[ ]", "Go to the previous or the next step of a log's history."],
  ["Alt+←", "Go back."],
];

/** @param {{ dialog: import("preact").RefObject<HTMLDialogElement> }} props */
export const Help = ({ dialog }) =>
  h(
    "dialog",
    { ref: dialog, "aria-label": "Keyboard shortcuts" },
    h(
      "h2",
      null,
      "Keyboard shortcuts",
      button("Close", () => dialog.current?.close(), { icon: "close", bare: true }),
    ),
    h(
      "dl",
      { class: "facts" },
      SHORTCUTS.map(([keys = "", effect]) => [
        h(
          "dt",
          null,
          keys.split(" ").map((key) => h("kbd", null, key)),
        ),
        h("dd", null, effect),
      ]),
    ),
  );
