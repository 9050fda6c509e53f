import { h } from "preact";
import { useMemo, useState } from "preact/hooks";
import { clamp, counted, hex } from "../core/format.js";
import { useLoad, useRedraw } from "../core/loading.js";
import { readings } from "../core/readings.js";
import { faint, shown } from "../ui/text.js";
import { copy } from "../ui/toasts.js";
import { button, empty, facts, failed, scroller } from "../ui/widgets.js";
import { byteCells, bytePager, offsetCell, readBytes } from "./byte-rows.js";
import { VirtualList } from "./virtual-list.js";

const WIDTH = 16;
const READ_AT_CURSOR = 256;
const READ_OF_SELECTION = 4096;

/** One selected byte is a cursor, and the readings run on from it.
 * @param {{ bytes: import("./byte-rows.js").Bytes, first: number, length: number }} props */
function Readings({ bytes, first, length }) {
  const count = length === 1 ? READ_AT_CURSOR : Math.min(length, READ_OF_SELECTION);
  const read = useLoad(`${first} ${count}`, (signal) => readBytes(bytes, first, count, signal));
  const place = `0x${hex(bytes.start + first, 1)}`;
  const copyHex = () =>
    copy(Array.from(read.fresh?.slice(0, length) ?? [], (byte) => hex(byte, 2)).join(" "), "bytes");
  return scroller(
    "Readings of the selected bytes",
    "readings",
    h(
      "p",
      { class: "readings-title" },
      length === 1 ? `From ${place} on` : `${counted(length, "byte")} at ${place}`,
      length > count && faint(`, of which ${count} are read`),
      length <= count && button("Copy the selected bytes", copyHex, { icon: "copy", bare: true }),
    ),
    read.failure && failed(read.failure),
    read.data &&
      facts(
        readings(read.data, length === 1).map(([label, text]) => [label, text ? shown(text) : faint("–")]),
      ),
  );
}

/** Give it a key that changes with the bytes. @param {{ bytes: import("./byte-rows.js").Bytes }} props */
export function HexDump({ bytes }) {
  const redraw = useRedraw();
  // Other bytes get another component.
  const rows = useMemo(() => bytePager(bytes, WIDTH, redraw), []);
  const [{ anchor, focus }, setSelection] = useState({ anchor: 0, focus: 0 });
  if (bytes.size === 0 || rows.failure) {
    return rows.failure ? failed(rows.failure) : empty("No bytes");
  }
  const first = Math.min(anchor, focus);
  const last = Math.max(anchor, focus);

  /** @param {number} wanted @param {boolean} extending */
  function moveTo(wanted, extending) {
    const at = clamp(wanted, 0, bytes.size - 1);
    setSelection((old) => ({ anchor: extending ? old.anchor : at, focus: at }));
  }

  /** @param {MouseEvent} event @param {boolean} extending */
  function point(event, extending) {
    const at = /** @type {HTMLElement} */ (event.target).dataset.at;
    if (at !== undefined && event.buttons === 1) {
      moveTo(Number(at), extending);
    }
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const steps = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -WIDTH,
      ArrowDown: WIDTH,
      Home: -bytes.size,
      End: bytes.size,
    };
    const step = new Map(Object.entries(steps)).get(event.key);
    if (step !== undefined) {
      moveTo(focus + step, event.shiftKey);
    }
    return step !== undefined;
  }

  return h(
    "div",
    { class: "hex-dump" },
    h(VirtualList, {
      role: "grid",
      label: "Bytes",
      className: "hex",
      count: Math.ceil(bytes.size / WIDTH),
      rowHeight: 20,
      cursor: Math.floor(focus / WIDTH),
      onMove: (row) => moveTo(row * WIDTH + (focus % WIDTH), false),
      onKey,
      row: (index, place) =>
        h(
          "div",
          {
            ...place,
            role: "row",
            class: "row",
            "aria-rowindex": index + 1,
            onMouseDown: (/** @type {MouseEvent} */ event) => point(event, event.shiftKey),
            onMouseOver: (/** @type {MouseEvent} */ event) => point(event, true),
          },
          offsetCell(bytes.start + index * WIDTH),
          byteCells(rows.at(index), index * WIDTH, (at) => (at >= first && at <= last ? "picked" : "")),
        ),
    }),
    h(Readings, { bytes, first, length: last - first + 1 }),
  );
}
