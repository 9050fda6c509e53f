import { h } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { icon } from "../ui/icon.js";
import { VirtualList } from "./virtual-list.js";

/**
 * @template T
 * @typedef {{ title: Children, width: string, cell: (row: T) => Children, className?: string, sort?: string }} Column
 */

/**
 * @template T
 * @typedef {object} TableProps
 * @property {string} label
 * @property {Column<T>[]} columns
 * @property {number} count
 * @property {{ at(index: number): T | undefined, row(index: number): Promise<T | undefined> }} rows
 * @property {number} selected
 * @property {(row: T, byKey: boolean, index: number) => void} [onSelect]
 * @property {(row: T) => void} [onOpen] Enter was pressed on the row
 * @property {(row: T) => string} [rowClass]
 * @property {{ by?: string, descending: boolean, onSort: (by: string) => void }} [order]
 */

/** @template T @param {Column<T>} column @param {TableProps<T>["order"]} order */
function heading({ title, sort, className }, order) {
  const direction = order?.descending ? "descending" : "ascending";
  const isSorted = sort !== undefined && order?.by === sort;
  return h(
    "div",
    { role: "columnheader", class: className, "aria-sort": isSorted ? direction : undefined },
    sort && order
      ? h(
          "button",
          { type: "button", onClick: () => order.onSort(sort) },
          title,
          isSorted && icon(order.descending ? "down" : "up"),
        )
      : title,
  );
}

/** @template T @param {TableProps<T>} props */
function Table({ label, columns, count, rows, selected, onSelect, onOpen, rowClass, order }) {
  const [cursor, setCursor] = useState(selected);
  const wanted = useRef(-1);
  useLayoutEffect(() => setCursor(selected), [selected]);

  /** @param {number} index @param {boolean} byKey */
  async function pick(index, byKey) {
    setCursor(index);
    wanted.current = index;
    const row = await rows.row(index);
    if (row && wanted.current === index) {
      onSelect?.(row, byKey, index);
    }
  }

  return h(VirtualList, {
    role: "grid",
    label,
    className: "table",
    takesFocus: Boolean(onOpen) && selected >= 0,
    style: { "--columns": columns.map((column) => column.width).join(" ") },
    count,
    rowHeight: 24,
    cursor,
    header: h(
      "div",
      { role: "row", class: "row head", "aria-rowindex": 1 },
      columns.map((column) => heading(column, order)),
    ),
    onMove: (index) => pick(index, true),
    onKey: (event) => {
      const row = event.key === "Enter" && cursor >= 0 && rows.at(cursor);
      if (row) {
        onOpen?.(row);
      }
      return Boolean(row);
    },
    row: (index, place) => {
      const row = rows.at(index);
      return h(
        "div",
        {
          ...place,
          role: "row",
          class: `row ${row ? (rowClass?.(row) ?? "") : "pending"}`,
          "aria-rowindex": index + 2,
          "aria-selected": index === cursor,
          onClick: () => pick(index, false),
        },
        columns.map((column) =>
          h("div", { role: "gridcell", class: column.className }, row ? column.cell(row) : "…"),
        ),
      );
    },
  });
}

/** A table of any length. It starts anew when its key changes.
 * @template T @param {string} key @param {TableProps<T>} props */
export const table = (key, props) => h(/** @type {typeof Table<T>} */ (Table), { ...props, key });
