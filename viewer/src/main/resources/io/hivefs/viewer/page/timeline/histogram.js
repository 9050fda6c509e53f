import { h } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { clamp, counted, digits, timeOf } from "../core/format.js";
import { ticksFor } from "./scale.js";

const WHEEL_PAUSE_MILLIS = 120;

/**
 * @typedef {import("./scale.js").Span} Span
 * @typedef {object} HistogramProps
 * @property {import("./scale.js").Bars} bars
 * @property {number[]} counts
 * @property {Span | undefined} selection
 * @property {(span: Span, byKey: boolean) => void} onSelect
 * @property {(factor: number, around?: number) => void} onZoom
 * @property {() => void} onZoomToSelection
 */

/** @param {number} share */
const percent = (share) => `${100 * share}%`;

/** The height is logarithmic, since one installation writes a thousand times more than a day's use.
 * @param {HistogramProps} props */
export function Histogram({ bars, counts, selection, onSelect, onZoom, onZoomToSelection }) {
  const [drag, setDrag] = useState(/** @type {{ anchor: number, focus: number } | undefined} */ (undefined));
  const [hovered, setHovered] = useState(-1);
  const last = useRef({ anchor: -1, focus: -1, wheelAt: 0 }).current;
  const step = bars.step.millis;
  useLayoutEffect(() => setHovered(-1), [bars.start, step]);
  const length = bars.count * step;
  const top = Math.log(Math.max(2, ...counts) + 1) * 1.06;
  /** @param {number} count */
  const heightOf = (count) => Math.log(count + 1) / top;
  /** @param {number} time */
  const shareOf = (time) => clamp((time - bars.start) / length, 0, 1);
  /** @param {{ anchor: number, focus: number }} ends */
  const spanOf = ({ anchor, focus }) => ({
    from: bars.start + Math.min(anchor, focus) * step,
    until: bars.start + (Math.max(anchor, focus) + 1) * step,
  });

  /** @param {MouseEvent} event */
  function barAt(event) {
    const box = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
    return clamp(Math.floor(((event.clientX - box.left) / box.width) * bars.count), 0, bars.count - 1);
  }

  /** @param {{ anchor: number, focus: number }} ends @param {boolean} byKey */
  function choose(ends, byKey) {
    Object.assign(last, ends);
    setDrag(undefined);
    setHovered(ends.focus);
    onSelect(spanOf(ends), byKey);
  }

  /** The arrows skip empty bars. @param {KeyboardEvent} event */
  function onKeyDown(event) {
    const filled = counts.flatMap((count, bar) => (count > 0 ? [bar] : []));
    const isOwn = selection?.from === spanOf(last).from && selection.until === spanOf(last).until;
    const at = isOwn ? last.focus : -1;
    const focus = {
      ArrowRight: filled.find((bar) => bar > at),
      ArrowLeft: filled.findLast((bar) => bar < at || !isOwn),
      Home: filled[0],
      End: filled.at(-1),
    }[event.key];
    const zoom = { "+": 1 / 3, "=": 1 / 3, "-": 3 }[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey) {
      return;
    }
    if (focus !== undefined) {
      event.preventDefault();
      choose({ anchor: event.shiftKey && isOwn ? last.anchor : focus, focus }, true);
    } else if (zoom) {
      onZoom(zoom);
    } else if (event.key === "Enter") {
      onZoomToSelection();
    }
  }

  /** @param {WheelEvent} event */
  function onWheel(event) {
    event.preventDefault();
    if (event.deltaY !== 0 && event.timeStamp - last.wheelAt > WHEEL_PAUSE_MILLIS) {
      last.wheelAt = event.timeStamp;
      onZoom(event.deltaY < 0 ? 0.5 : 2, bars.start + (barAt(event) + 0.5) * step);
    }
  }

  const marked = drag ? spanOf(drag) : selection;
  const levels = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000].filter((count) => heightOf(count) < 0.97);
  const bar = spanOf({ anchor: hovered, focus: hovered });
  return h(
    "div",
    { class: "histogram" },
    h(
      "div",
      {
        class: "plot",
        role: "application",
        tabIndex: 0,
        "aria-label": "Histogram of key times. The arrow keys select bars, and Enter zooms to them.",
        onPointerDown: (/** @type {PointerEvent} */ event) => {
          /** @type {Element} */ (event.currentTarget).setPointerCapture(event.pointerId);
          setDrag({ anchor: barAt(event), focus: barAt(event) });
        },
        onPointerMove: (/** @type {PointerEvent} */ event) => {
          const focus = barAt(event);
          setHovered(focus);
          setDrag((old) => old && { ...old, focus });
        },
        onPointerUp: (/** @type {PointerEvent} */ event) =>
          drag && choose({ ...drag, focus: barAt(event) }, false),
        onPointerLeave: () => setHovered(-1),
        onDblClick: onZoomToSelection,
        onWheel,
        onKeyDown,
      },
      levels.map((count) =>
        h(
          "div",
          { class: "level", style: { bottom: percent(heightOf(count)) } },
          h("span", null, digits(count)),
        ),
      ),
      marked &&
        shareOf(marked.until) > shareOf(marked.from) &&
        h("div", {
          class: "marked",
          style: {
            left: percent(shareOf(marked.from)),
            width: percent(shareOf(marked.until) - shareOf(marked.from)),
          },
        }),
      counts.map((count, index) =>
        h("div", {
          class: index === hovered ? "bar hovered" : "bar",
          style: { height: percent(heightOf(count)) },
        }),
      ),
    ),
    h(
      "div",
      { class: "axis" },
      ticksFor({ from: bars.start, until: bars.start + length }).map(({ time, text }) =>
        h("span", { style: { left: percent(shareOf(time)) } }, text),
      ),
    ),
    h(
      "p",
      { class: "caption", "aria-live": "polite" },
      counts[hovered] !== undefined
        ? `${counted(counts[hovered], "key")} from ${timeOf(bar.from)} to ${timeOf(bar.until)} UTC`
        : `Each bar is ${counted(bars.step.count, bars.step.unit)}, in UTC. Drag over bars to list their keys, and scroll to zoom.`,
    ),
  );
}
