import { h } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { apiUrl, encode } from "../core/api.js";
import { counted, shortTime } from "../core/format.js";
import { useRedraw } from "../core/loading.js";
import { go } from "../core/route.js";
import { table } from "../lists/table.js";
import { ExportMenu } from "../ui/export-menu.js";
import { icon } from "../ui/icon.js";
import { badges, faint, shown, shownName, valueData, valueIcon, valueName } from "../ui/text.js";
import { button, empty, failed, warnings } from "../ui/widgets.js";
import { hasTests, SearchForm } from "./form.js";
import { SearchRun } from "./run.js";

/** A cell is narrow, so little of what precedes a match can stay. */
const BEFORE_MATCH = 20;

/** The last search goes on while a hit is looked at, and Back finds it again. @type {SearchRun | undefined} */
let latest;

/** @param {Api.Hit} hit @param {Api.Match["field"][]} fields */
function highlighted(hit, ...fields) {
  const match = hit.matches.find((each) => fields.includes(each.field));
  if (!match) {
    return undefined;
  }
  // Text read out of binary data lies among NULs, which would crowd it out.
  const calm = (/** @type {string} */ text) =>
    match.field === "DATA" ? text.replace(/[\p{Cc}\p{Cs}]+/gu, "·") : text;
  const before = [...calm(match.before)];
  return [
    before.length > BEFORE_MATCH && "…",
    shown(before.slice(-BEFORE_MATCH).join("")),
    h("mark", null, shown(match.matched)),
    shown(calm(match.after)),
  ];
}

/** @type {import("../lists/table.js").Column<Api.Hit>[]} */
const COLUMNS = [
  {
    title: "Key",
    width: "minmax(10em, 4fr)",
    className: "with-icon",
    cell: (hit) => [
      icon(hit.deleted && !hit.value ? "deleted" : "key"),
      h("span", { class: "above", title: hit.keyPath }, shown(hit.keyPath.replace(/[^/]*$/, ""))),
      h(
        "span",
        { class: "name own" },
        highlighted(hit, "KEY_NAME") ?? (hit.keyPath !== "/" && shownName(hit.keyName)),
      ),
      !hit.value && badges(hit),
    ],
  },
  {
    title: "Value",
    width: "minmax(8em, 2fr)",
    className: "with-icon",
    cell: (hit) =>
      hit.value && [
        valueIcon(hit.value),
        h("span", { class: "name" }, highlighted(hit, "VALUE_NAME") ?? valueName(hit.value.name)),
        badges(hit),
      ],
  },
  {
    title: "Data",
    width: "minmax(8em, 4fr)",
    className: "data",
    cell: (hit) => hit.value && (highlighted(hit, "DATA", "BYTES") ?? valueData(hit.value)),
  },
  {
    title: "Key written, UTC",
    width: "11.5em",
    className: "quiet",
    cell: (hit) => hit.time && shortTime(hit.time),
  },
];

/** @param {SearchRun} run @param {Where} where */
function results(run, where) {
  const { keys, done, limited, failure } = run.status;
  const outcome = !done
    ? "Searching"
    : run.stopped
      ? "Stopped"
      : limited || failure
        ? "Not finished"
        : "Done";
  const limit = limited
    ? [`Only the first ${counted(run.hits.length, "hit")} are listed. An export has them all.`]
    : [];
  const open = (/** @type {Api.Hit} */ hit) => go("browse", { path: hit.path });
  return [
    h(
      "div",
      { class: "heading" },
      !done && h("span", { class: "spinner" }),
      h("h2", { "aria-live": "polite" }, outcome),
      faint(`${counted(run.hits.length, "hit")} in ${counted(keys, "key")}`),
      !done && button("Stop", () => run.stop()),
      run.hits.length > 0 &&
        h(
          "span",
          { class: "aside" },
          h(ExportMenu, {
            title: "All hits, as",
            route: "export-hits",
            params: where,
            formats: ["csv", "xlsx", "jsonl"],
          }),
        ),
    ),
    failure && failed(failure),
    warnings([...limit, ...run.status.warnings]),
    run.hits.length > 0
      ? table(run.url, {
          label: "Hits",
          columns: COLUMNS,
          count: run.hits.length,
          rows: run,
          selected: run.selected,
          onSelect: (hit, byKey, index) => {
            run.selected = index;
            if (!byKey) {
              open(hit);
            }
          },
          onOpen: open,
        })
      : outcome === "Done" && empty("Nothing was found", "An entry is a hit only if it passes every test."),
  ];
}

/** @param {ScreenProps} props */
export function SearchScreen({ where }) {
  const redraw = useRedraw();
  if (hasTests(where) && latest?.url !== apiUrl("search", where)) {
    latest?.stop();
    latest = new SearchRun(where);
  }
  const run = hasTests(where) ? latest : undefined;
  if (run) {
    run.onChange = redraw;
  }
  const key = encode(where);
  useLayoutEffect(() => {
    if (document.activeElement?.matches("body, main") || !run) {
      /** @type {HTMLElement | null} */ (document.querySelector(".first-field"))?.focus();
    }
  }, [key]);

  // Arriving hits must not redraw the form while the user types in it.
  // The key stands for the parameters.
  const form = useMemo(() => {
    /** @param {Where} fields */
    function onSearch(fields) {
      latest?.stop();
      latest = undefined;
      go("search", fields);
    }
    return h(SearchForm, { key, where, onSearch });
  }, [key]);

  return [
    form,
    run
      ? results(run, where)
      : empty(
          "Search names and data",
          "Text is found in UTF-16, ANSI and UTF-8, in any letter case, and also inside binary values.",
        ),
  ];
}
