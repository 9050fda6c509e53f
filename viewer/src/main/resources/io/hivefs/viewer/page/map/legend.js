import { h } from "preact";
import { counted, digits, hex, size } from "../core/format.js";
import { change } from "../core/route.js";
import { LongTable } from "../overview/parts.js";
import { badge, faint, shown } from "../ui/text.js";
import { plainTable, scroller } from "../ui/widgets.js";

/** @type {Record<string, string>} */
export const KINDS = {
  key: "Key",
  "subkey-list": "Subkey list",
  "class-name": "Class name",
  value: "Value",
  "value-list": "Value list",
  data: "Data",
  "big-data": "Big data header",
  "segment-list": "Segment list",
  security: "Security",
  bin: "Bin header",
  header: "File header",
};
export const STATES = ["free", "unreferenced", "damaged"];

/** @param {string} kind */
export const kindName = (kind) => KINDS[kind] ?? (kind === "gap" ? "Bytes outside any cell" : "Cell");

/** @param {Api.HiveMap} map */
export function legend({ totals, findings }) {
  /** @param {string} className @param {string} title @param {Api.HiveMap["totals"]} parts */
  const row = (className, title, parts) => [
    [h("span", { class: `cell swatch ${className}` }), title],
    digits(parts.reduce((sum, part) => sum + part.cells, 0)),
    size(parts.reduce((sum, part) => sum + part.bytes, 0)),
  ];
  const rows = [
    ...Object.keys(KINDS).map((kind) => ({
      kind,
      title: kindName(kind),
      parts: totals.filter((each) => each.kind === kind && each.state === "used"),
    })),
    ...STATES.map((state) => ({
      kind: `unknown ${state}`,
      title: state.charAt(0).toUpperCase() + state.slice(1),
      parts: totals.filter((each) => each.state === state),
    })),
  ].flatMap(({ kind, title, parts }) => (parts.length > 0 ? [row(kind, title, parts)] : []));
  const errors = findings.filter((found) => found.error).length;
  const findingRows = findings.map((found) => [
    [
      h(
        "button",
        { type: "button", class: "as-link", onClick: () => change({ at: found.offset }) },
        `0x${hex(found.offset, 1)}`,
      ),
      found.error && badge("error", "bad"),
      " ",
      shown(found.message),
    ],
  ]);
  return scroller(
    "Legend and findings",
    "legend",
    plainTable(["Kind", "Cells", "Size"], rows),
    h("p", null, faint("A free cell is hatched in the colour of the record that it once held.")),
    findings.length === 0
      ? h("p", null, "A strict check found nothing wrong.")
      : h(LongTable, {
          titles: [`${counted(findings.length, "finding")}, with ${counted(errors, "error")}`],
          rows: findingRows,
        }),
  );
}
