import { h } from "preact";
import { useState } from "preact/hooks";
import { icon } from "../ui/icon.js";

/** The tests of the command `find`, each under the name of its flag: name, label and an example. */
const FIELDS = [
  ["key", "Key name holds", ""],
  ["value", "Value name holds", "@ for default values"],
  ["data", "Data holds text", ""],
  ["hex", "Data holds bytes", "4d 5a 90"],
  ["name-regex", "Name matches regex", "(?i)^run"],
  ["regex", "Data matches regex", "(?i)https?://\\S+"],
  ["glob", "Path matches glob", "**/Run/*"],
  ["type", "Types", "sz, expand_sz"],
  ["min-size", "At least, in bytes", ""],
  ["max-size", "At most, in bytes", ""],
  ["since", "Written since, UTC", "2024-01-31"],
  ["until", "Written before, UTC", "2024-02-01 12:00"],
  ["days", "Within so many days", ""],
];
const CHECKS = [
  ["has-class", "Key has a class name"],
  ["only-deleted", "Only deleted entries"],
];
const KINDS = [
  ["", "What the tests suggest"],
  ["key", "Keys"],
  ["value", "Values"],
  ["both", "Keys and values"],
];
const MORE_TESTS = [...FIELDS, ...CHECKS, ["kind"]].map(([name = ""]) => name);

/** @param {Where} where */
export const hasTests = (where) => ["any", ...MORE_TESTS].some((name) => where[name]);

/** Give it a key that changes with the URL. @param {{ where: Where, onSearch: (fields: Where) => void }} props */
export function SearchForm({ where, onSearch }) {
  const used = MORE_TESTS.filter((name) => where[name]).length;
  const [showsMore, setShowsMore] = useState(used > 0);
  /** @param {string} name @param {string} placeholder @param {object} [more] */
  const input = (name, placeholder, more) =>
    h("input", {
      type: "text",
      name,
      placeholder,
      defaultValue: where[name],
      spellcheck: false,
      autocomplete: "off",
      ...more,
    });

  /** @param {SubmitEvent} event */
  function onSubmit(event) {
    event.preventDefault();
    const fields = [...new FormData(/** @type {HTMLFormElement} */ (event.target))];
    onSearch(Object.fromEntries(fields.map(([name, value]) => [name, String(value)])));
  }

  return h(
    "form",
    { role: "search", onSubmit },
    h(
      "div",
      { class: "toolbar" },
      input("any", "Text in any name or data", {
        class: "first-field wide",
        "aria-label": "Text in any name or data",
      }),
      h("label", { class: "inline" }, "under", input("path", "/", { class: "path-field" })),
      h("button", { type: "submit", class: "button primary" }, icon("search"), "Search"),
      h(
        "button",
        {
          type: "button",
          class: "button",
          "aria-expanded": showsMore,
          onClick: () => setShowsMore(!showsMore),
        },
        icon(showsMore ? "up" : "down"),
        used > 0 ? `More tests (${used})` : "More tests",
      ),
    ),
    h(
      "div",
      { class: "more-tests", hidden: !showsMore },
      FIELDS.map(([name = "", label, example = ""]) => h("label", null, label, input(name, example))),
      h(
        "label",
        null,
        "List",
        h(
          "select",
          { name: "kind" },
          KINDS.map(([value, text]) => h("option", { value, selected: value === (where.kind ?? "") }, text)),
        ),
      ),
      h(
        "div",
        { class: "checks" },
        CHECKS.map(([name = "", label]) =>
          h(
            "label",
            { class: "check" },
            h("input", { type: "checkbox", name, value: "1", defaultChecked: Boolean(where[name]) }),
            label,
          ),
        ),
      ),
    ),
  );
}
