import { h } from "preact";
import { digits } from "../core/format.js";
import { PAGE_ROWS, usePager } from "../core/pager.js";
import { change } from "../core/route.js";
import { table } from "../lists/table.js";
import { badges, valueData, valueIcon, valueName } from "../ui/text.js";
import { empty, failed } from "../ui/widgets.js";

/** @typedef {{ sort?: string, descending: boolean }} Order */

/** @type {import("../lists/table.js").Column<Api.Value>[]} */
const COLUMNS = [
  {
    title: "Name",
    sort: "name",
    width: "minmax(8em, 2fr)",
    className: "with-icon",
    cell: (value) => [
      valueIcon(value),
      h(
        "span",
        { class: value.deleted || value.tombstone ? "name struck" : "name", title: value.name },
        valueName(value.name),
      ),
      badges(value),
    ],
  },
  { title: "Type", sort: "type", width: "10.5em", className: "quiet", cell: (value) => value.type },
  {
    title: "Size",
    sort: "size",
    width: "7em",
    className: "quiet number",
    cell: (value) => digits(value.size),
  },
  { title: "Data", sort: "data", width: "minmax(8em, 4fr)", className: "data", cell: valueData },
];

/** A third click goes back to the stored order. @param {Order} order @param {string} sort @returns {Order} */
function next(order, sort) {
  if (order.sort !== sort) {
    return { sort, descending: false };
  }
  return order.descending ? { descending: false } : { sort, descending: true };
}

/** @param {{ source: string, place: Api.Place, isFresh: boolean, order: Order, onOrder: (order: Order) => void }} props */
export function ValueTable({ source, place, isFresh, order, onOrder }) {
  const first = isFresh && place.firstValues ? { count: place.values, rows: place.firstValues } : undefined;
  const rows = usePager("values", { source, path: place.key.path, ...order }, PAGE_ROWS, first);
  if (place.values === 0 && place.leadsTo) {
    return empty("The subkeys and values are at the link's target");
  }
  if (place.values === 0) {
    return empty(place.damage.length > 0 ? "No value of this key could be read" : "This key has no values");
  }
  return rows.failure
    ? failed(rows.failure)
    : table(place.key.path, {
        label: "Values",
        columns: COLUMNS,
        count: place.values,
        rows,
        selected: place.valueIndex,
        onSelect: (value, byKey) => change({ path: value.path }, byKey),
        order: { by: order.sort, descending: order.descending, onSort: (sort) => onOrder(next(order, sort)) },
      });
}
