import { h } from "preact";
import { useState } from "preact/hooks";
import { digits } from "../core/format.js";
import { link } from "../core/route.js";
import { shown } from "../ui/text.js";
import { button, plainTable } from "../ui/widgets.js";

const ROWS_AT_FIRST = 50;

/** @param {Children} title @param {...Children} content */
export const card = (title, ...content) => h("div", { class: "card" }, h("h2", null, title), content);

/** @param {string} path */
export const pathLink = (path) => h("a", { href: link("browse", { path }) }, shown(path));

/** A table that shows more of its rows on request. @param {{ titles: string[], rows: Children[][] }} props */
export function LongTable({ titles, rows }) {
  const [limit, setLimit] = useState(ROWS_AT_FIRST);
  return [
    plainTable(titles, rows.slice(0, limit)),
    rows.length > limit &&
      button(`Show more (${digits(rows.length - limit)} left)`, () => setLimit(4 * limit)),
  ];
}
