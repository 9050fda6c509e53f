/** Text from a source. It is only ever put into text nodes, and what would be invisible is spelled out. */
import { h } from "preact";
import { hex } from "../core/format.js";
import { icon } from "./icon.js";

const INVISIBLE = /([\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}])/u;
const INVISIBLE_OR_OUTER_SPACE = /([\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|^\s|\s$)/u;

/** @type {Record<string, string>} */
const SHORT_NAMES = { "\0": "NUL", "\t": "TAB", "\n": "LF", "\r": "CR", " ": "SP" };

/** @param {string} text @param {RegExp} pattern */
function spelled(text, pattern) {
  return text
    .split(pattern)
    .map((part, index) =>
      index % 2 === 0
        ? part
        : h(
            "span",
            { class: "escape" },
            SHORT_NAMES[part] ?? `U+${hex(part.codePointAt(0) ?? 0, 4).toUpperCase()}`,
          ),
    );
}

/** @param {string} text */
export const shown = (text) => h("bdi", null, spelled(text, INVISIBLE));

/** A space at the end of a name can make it pass for another. @param {string} name */
export const shownName = (name) => h("bdi", null, spelled(name, INVISIBLE_OR_OUTER_SPACE));

/** @param {string} text */
export const shownLines = (text) =>
  text.split(/\r?\n|\0/).map((line) => h("div", { class: "line" }, shown(line)));

/** @param {Children} text */
export const faint = (text) => h("span", { class: "faint" }, text);

/** @param {string} word @param {string} [tone] */
export const badge = (word, tone = "plain") => h("span", { class: `badge ${tone}` }, word);

/** @param {{ deleted?: boolean, tombstone?: boolean, link?: boolean, damaged?: boolean }} entry */
export const badges = (entry) => [
  entry.deleted && badge("deleted", "bad"),
  entry.tombstone && badge("tombstone"),
  entry.link && badge("link", "info"),
  entry.damaged && badge("damaged", "warn"),
];

/** @param {string} name */
export const valueName = (name) => (name === "" ? h("em", null, "(Default)") : shownName(name));

/** @param {Api.Value} value */
export function valueIcon(value) {
  if (value.deleted || value.form === "damaged") {
    return icon(value.deleted ? "deleted" : "warning");
  }
  return icon(value.form === "number" ? "number" : value.form === "hex" ? "bytes" : "text");
}

/** A value's data on one line. @param {Api.Value} value */
export function valueData(value) {
  if (value.form === "lost" || value.form === "damaged") {
    return [badge(value.form === "lost" ? "data lost" : "damaged", "warn"), faint(value.text)];
  }
  if (value.form === "number") {
    return [value.text, faint(` (0x${hex(BigInt(value.text), 2 * value.size)})`)];
  }
  return [
    value.hiddenBytes > 0 && badge("more after its end", "warn"),
    value.text === ""
      ? faint("(empty)")
      : value.text
          .split("\0")
          .map((part, index) => [index > 0 && h("span", { class: "between" }, " "), shown(part)]),
    value.cut && "…",
  ];
}
