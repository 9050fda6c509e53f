/** The file as rows of cells, beside a strip that shows all of it. */
import { h } from "preact";
import { useCallback, useMemo, useRef } from "preact/hooks";
import { clamp, counted, hex } from "../core/format.js";
import { usePager } from "../core/pager.js";
import { offsetCell } from "../lists/byte-rows.js";
import { VirtualList } from "../lists/virtual-list.js";
import { KINDS, kindName, STATES } from "./legend.js";

/** Each stripe is divided by what its bytes hold. @param {Api.HiveMap} map */
function strip({ stripes }) {
  const boxes = stripes.flatMap((stripe, y) => {
    const total = Object.values(stripe).reduce((sum, bytes) => sum + bytes, 0);
    let x = 0;
    return [...Object.keys(KINDS), ...STATES].flatMap((kind) => {
      const width = (stripe[kind] ?? 0) / total;
      x += width;
      return width > 0 ? [h("rect", { class: kind, x: x - width, y, width, height: 1.2 })] : [];
    });
  });
  return h(
    "svg",
    { viewBox: `0 0 1 ${stripes.length}`, preserveAspectRatio: "none", "aria-hidden": true },
    boxes,
  );
}

/**
 * One row. A screen has some thousand cells, so a row is only drawn again if it has changed.
 * @param {{ cells: Api.Cell[] | undefined, start: number, rowBytes: number, picked: number | undefined, onPick: GridProps["onPick"] }} props
 */
function Boxes({ cells, start, rowBytes, picked, onPick }) {
  const own = cells?.find((each) => each.offset === picked);
  const boxes = useMemo(
    () =>
      cells?.map((each) => {
        const bytes = Math.min(each.offset + each.size, start + rowBytes) - Math.max(each.offset, start);
        return h("span", {
          class: `cell ${each.kind} ${each.state}${each === own ? " picked" : ""}`,
          style: { width: `${(100 * bytes) / rowBytes}%` },
          title: `${kindName(each.kind)} at 0x${hex(each.offset, 1)}, ${each.state}, ${counted(each.size, "byte")}`,
        });
      }),
    [cells, own],
  );
  /** @param {MouseEvent} event */
  function onClick({ target, currentTarget }) {
    const cell =
      cells?.[[.../** @type {Element} */ (currentTarget).children].indexOf(/** @type {Element} */ (target))];
    if (cell) {
      onPick(Math.max(cell.offset, start), false);
    }
  }
  return h("div", { role: "gridcell", class: "boxes", onClick }, boxes);
}

/**
 * @typedef {object} GridProps
 * @property {Api.Params} hive
 * @property {Api.HiveMap} map
 * @property {number} at the chosen offset, or -1
 * @property {Api.Cell | undefined} cell the cell that holds it
 * @property {(at: number, byKey: boolean) => void} onPick
 */

/** @param {GridProps} props */
export function CellGrid({ hive, map, at, cell, onPick }) {
  const { rowBytes, size } = map;
  const count = Math.ceil(size / rowBytes);
  const rows = usePager("map-rows", hive, 32);
  const whole = useMemo(() => strip(map), [map]);
  const frame = useRef(/** @type {HTMLDivElement | null} */ (null));
  const onView = useCallback(
    (/** @type {number} */ from, /** @type {number} */ until) => {
      frame.current?.style.setProperty("top", `${(100 * from) / count}%`);
      frame.current?.style.setProperty("height", `${(100 * (Math.min(until, count) - from)) / count}%`);
    },
    [count],
  );
  /** @param {number} wanted @param {boolean} byKey */
  const pick = (wanted, byKey) => onPick(clamp(Math.floor(wanted), 0, size - 1), byKey);

  /** @param {PointerEvent} event */
  function jump(event) {
    const target = /** @type {Element} */ (event.currentTarget);
    const box = target.getBoundingClientRect();
    if (event.buttons === 1) {
      target.setPointerCapture(event.pointerId);
      pick((size * (event.clientY - box.top)) / box.height, event.type === "pointermove");
    }
  }

  return [
    h(
      "div",
      { class: "strip", title: "The whole file", onPointerDown: jump, onPointerMove: jump },
      whole,
      h("div", { class: "in-view", ref: frame }),
    ),
    h(VirtualList, {
      role: "grid",
      label: "Cells",
      className: "cells",
      takesFocus: true,
      count,
      rowHeight: 16,
      cursor: Math.floor(at / rowBytes),
      onView,
      onMove: (row) => pick(row * rowBytes + (Math.max(0, at) % rowBytes), true),
      onKey: ({ key }) => {
        const isSideways = key === "ArrowLeft" || key === "ArrowRight";
        if (isSideways) {
          pick(!cell ? 0 : key === "ArrowLeft" ? cell.offset - 1 : cell.offset + cell.size, true);
        }
        return isSideways;
      },
      row: (index, place) =>
        h(
          "div",
          { ...place, role: "row", class: "row", "aria-rowindex": index + 1 },
          offsetCell(index * rowBytes),
          rows.failure ||
            h(Boxes, {
              cells: rows.at(index),
              start: index * rowBytes,
              rowBytes,
              picked: cell?.offset,
              onPick,
            }),
        ),
    }),
  ];
}
