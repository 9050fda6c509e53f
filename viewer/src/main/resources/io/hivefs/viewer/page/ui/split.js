import { h } from "preact";
import { useRef, useState } from "preact/hooks";
import { clamp } from "../core/format.js";

/** @type {Map<string, number>} */
const chosenShares = new Map();

/**
 * Two panes with a bar between them, which the mouse and the arrow keys move.
 * @param {{ label: string, stacked?: boolean, percent: number, first: Children, second: Children }} props
 */
export function Split({ label, stacked = false, percent, first, second }) {
  const [share, setShare] = useState(chosenShares.get(label) ?? percent);
  const whole = useRef(/** @type {HTMLDivElement | null} */ (null));
  /** @param {number} wanted */
  function move(wanted) {
    chosenShares.set(label, clamp(wanted, 10, 90));
    setShare(clamp(wanted, 10, 90));
  }
  /** @param {PointerEvent} event */
  function drag(event) {
    const box = whole.current?.getBoundingClientRect();
    if (box && /** @type {Element} */ (event.target).hasPointerCapture(event.pointerId)) {
      move(100 * (stacked ? (event.clientY - box.top) / box.height : (event.clientX - box.left) / box.width));
    }
  }
  return h(
    "div",
    { class: stacked ? "split stacked" : "split", ref: whole },
    h("div", { class: "pane", style: { flex: `0 0 ${share}%` } }, first),
    h("div", {
      class: "splitter",
      role: "separator",
      tabIndex: 0,
      "aria-label": label,
      "aria-orientation": stacked ? "horizontal" : "vertical",
      "aria-valuenow": Math.round(share),
      onPointerDown: (/** @type {PointerEvent} */ event) => {
        event.preventDefault();
        /** @type {Element} */ (event.target).setPointerCapture(event.pointerId);
      },
      onPointerMove: drag,
      onKeyDown: (/** @type {KeyboardEvent} */ event) => {
        const step = { ArrowLeft: -3, ArrowUp: -3, ArrowRight: 3, ArrowDown: 3 }[event.key];
        if (step && !event.altKey) {
          event.preventDefault();
          move(share + step);
        }
      },
    }),
    h("div", { class: "pane" }, second),
  );
}
