/** One key or value in detail, side by side. What differs from the side before is marked. */
import { h } from "preact";
import { useState } from "preact/hooks";
import { decodedData } from "../browse/value-details.js";
import { counted, exactTime } from "../core/format.js";
import { useRedraw } from "../core/loading.js";
import { byteCells, bytePager, offsetCell } from "../lists/byte-rows.js";
import { VirtualList } from "../lists/virtual-list.js";
import { changeMark } from "../ui/marks.js";
import { badges, faint, shown, valueName } from "../ui/text.js";
import { failed, plainTable, scroller } from "../ui/widgets.js";

const WIDTH = 8;

/** @type {[string, (key: Api.Key) => string][]} */
const KEY_FACTS = [
  ["Last written", (key) => (key.time ? exactTime(key.time) : "not recorded")],
  ["Class name", (key) => key.className ?? "none"],
  ["Owner", (key) => key.permissions?.owner ?? "not recorded"],
  ["Permissions", (key) => key.permissions?.sddl ?? "not recorded"],
];

/** @param {Api.MergedPlace} place @param {string[]} names */
export function keySides({ keys }, names) {
  /** @type {Children[][]} */
  const rows = KEY_FACTS.map(([label, read]) => [
    faint(label),
    ...keys.map((key, side) => {
      const before = keys[side - 1];
      if (!key) {
        return faint("absent");
      }
      return before && read(before) !== read(key) ? h("mark", null, shown(read(key))) : shown(read(key));
    }),
  ]);
  if (keys.some((key) => key?.deleted || key?.tombstone)) {
    rows.unshift([
      faint("State"),
      ...keys.map((key) => (!key ? faint("absent") : key.deleted || key.tombstone ? badges(key) : "present")),
    ]);
  }
  return scroller("The key side by side", "key-sides", plainTable(["Key", ...names], rows));
}

/** @param {{ subject: Api.Params, place: Api.MergedPlace, value: Api.MergedValue, names: string[] }} props */
export function ValueSides({ subject, place, value, names }) {
  const redraw = useRedraw();
  const [cursor, setCursor] = useState(Math.floor(Math.max(0, place.firstDifference) / WIDTH));
  const [pagers] = useState(() =>
    value.sides.map((each, side) => {
      const params = { ...subject, path: place.path, value: value.id, side };
      return bytePager({ route: "compare-bytes", params, start: 0, size: each?.size ?? 0 }, WIDTH, redraw);
    }),
  );
  const failure = pagers.find((pager) => pager.failure)?.failure;
  const count = Math.ceil(Math.max(...value.sides.map((each) => each?.size ?? 0)) / WIDTH);
  const style = { "--sides": String(names.length) };

  /** @param {number} index @param {number} side */
  function cells(index, side) {
    const bytes = pagers[side]?.at(index);
    const others = [side - 1, side + 1].map((other) => value.sides[other] && pagers[other]?.at(index));
    const differs = (/** @type {number} */ at) =>
      others.some((other) => other && other[at % WIDTH] !== bytes?.[at % WIDTH]);
    return h(
      "div",
      { class: "side", role: "none" },
      byteCells(bytes, index * WIDTH, (at) => (differs(at) ? "differs" : "")),
    );
  }

  return [
    h("div", { class: "heading" }, h("h3", null, valueName(value.name)), changeMark(value.mark)),
    scroller(
      "Decoded data side by side",
      "decoded",
      h(
        "div",
        { class: "sides", style },
        h("div", null),
        value.sides.map((each, side) =>
          h(
            "div",
            null,
            h(
              "p",
              { class: "side-title" },
              shown(names[side] ?? ""),
              faint(each ? ` ${each.type}, ${counted(each.size, "byte")}` : " absent"),
              each && [" ", badges(each)],
            ),
            each && each.form !== "hex" && decodedData(each),
          ),
        ),
      ),
    ),
    failure && failed(failure),
    count > 0 &&
      h(VirtualList, {
        role: "grid",
        label: "Bytes side by side",
        className: "hex narrow",
        style,
        count,
        rowHeight: 20,
        cursor,
        onMove: setCursor,
        row: (index, at) =>
          h(
            "div",
            { ...at, role: "row", class: "row sides", "aria-rowindex": index + 1 },
            offsetCell(index * WIDTH),
            pagers.map((_, side) => cells(index, side)),
          ),
      }),
  ];
}
