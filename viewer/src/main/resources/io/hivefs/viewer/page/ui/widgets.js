/** Small parts that every screen uses. */
import { h } from "preact";
import { icon } from "./icon.js";
import { shown } from "./text.js";

/** @typedef {import("./icon.js").IconName} IconName */

/**
 * With an icon and `bare`, the label is only read out and shown as a tip.
 * @param {string} label @param {() => void} onClick
 * @param {{ icon?: IconName, bare?: boolean, disabled?: boolean }} [looks]
 */
export const button = (label, onClick, looks = {}) =>
  h(
    "button",
    {
      type: "button",
      class: looks.bare ? "button bare" : "button",
      // A button that is really disabled would drop the keyboard's focus.
      "aria-disabled": looks.disabled,
      "aria-label": looks.bare ? label : undefined,
      title: looks.bare ? label : undefined,
      onClick: () => looks.disabled || onClick(),
    },
    looks.icon && icon(looks.icon),
    !looks.bare && label,
  );

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => void} onChange */
export const checkbox = (label, checked, onChange) =>
  h(
    "label",
    { class: "check" },
    h("input", { type: "checkbox", checked, onChange: () => onChange(!checked) }),
    label,
  );

/**
 * @param {string} label @param {string} value @param {[string, string][]} options each a value and its text
 * @param {(value: string) => void} onChange
 */
export const select = (label, value, options, onChange) =>
  h(
    "select",
    {
      "aria-label": label,
      value,
      onChange: (/** @type {Event} */ event) =>
        onChange(/** @type {HTMLSelectElement} */ (event.target).value),
    },
    options.map(([option, text]) => h("option", { value: option }, text)),
  );

/** @param {string} text */
export const loading = (text) =>
  h("div", { class: "state loading", role: "status" }, h("span", { class: "spinner" }), text);

/** @param {string} title @param {Children} [advice] */
export const empty = (title, advice) =>
  h("div", { class: "state" }, h("p", { class: "state-title" }, title), advice && h("p", null, advice));

/** @param {string} message */
export const failed = (message) =>
  h("div", { class: "notice bad", role: "alert" }, icon("warning"), h("p", null, shown(message)));

/** @param {string[]} messages @param {Children} [more] */
export const warnings = (messages, more) =>
  messages.length > 0 &&
  h(
    "div",
    { class: "notice warn", tabIndex: messages.length > 3 ? 0 : undefined },
    icon("warning"),
    h(
      "div",
      null,
      messages.map((message) => h("p", null, shown(message))),
    ),
    more,
  );

/** What stands in for an answer that is not there. @param {{ failure?: string }} answer @param {string} text */
export const awaited = (answer, text) => (answer.failure ? failed(answer.failure) : loading(text));

/** Labels with their values. One without a value is left out. @param {[string, Children][]} rows */
export const facts = (rows) =>
  h(
    "dl",
    { class: "facts" },
    rows.map(([label, value]) => value && [h("dt", null, label), h("dd", null, value)]),
  );

/** A short table, drawn whole. @param {string[]} titles @param {Children[][]} rows */
export const plainTable = (titles, rows) =>
  h(
    "table",
    { class: "plain-table" },
    h(
      "thead",
      null,
      h(
        "tr",
        null,
        titles.map((title) => h("th", { scope: "col" }, title)),
      ),
    ),
    h(
      "tbody",
      null,
      rows.map((cells) =>
        h(
          "tr",
          null,
          cells.map((cell) => h("td", null, cell)),
        ),
      ),
    ),
  );

/** A part that scrolls, which the keyboard must be able to reach.
 * @param {string} label @param {string} className @param {...Children} children */
export const scroller = (label, className, ...children) =>
  h("section", { class: `scroller ${className}`, "aria-label": label, tabIndex: 0 }, children);
