/** Several sides as one tree, with the values of one key side by side. */
import { h } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { counted, digits, shortNames } from "../core/format.js";
import { useAnswer } from "../core/loading.js";
import { usePager } from "../core/pager.js";
import { change, link } from "../core/route.js";
import { table } from "../lists/table.js";
import { Tree } from "../lists/tree.js";
import { TreeModel } from "../lists/tree-model.js";
import { changeMark } from "../ui/marks.js";
import { Split } from "../ui/split.js";
import { badges, faint, shown, valueData, valueName } from "../ui/text.js";
import { copy } from "../ui/toasts.js";
import { awaited, button, empty, failed, warnings } from "../ui/widgets.js";
import { isPlainKey } from "./keys.js";
import { keySides, ValueSides } from "./sides.js";

/** @param {string} name @param {number} side @returns {import("../lists/table.js").Column<Api.MergedValue>} */
const sideColumn = (name, side) => ({
  title: h("span", { title: name }, shown(name)),
  width: "minmax(8em, 3fr)",
  className: "data",
  cell: ({ sides, changed }) => {
    const value = sides[side];
    const typesDiffer = sides.some((other) => other && other.type !== value?.type);
    const content = value
      ? [badges(value), typesDiffer && faint(`${value.type} `), valueData(value)]
      : faint("absent");
    return value && changed & (1 << side) ? h("mark", null, content) : content;
  },
});

/** @param {{ subject: Api.Params, place: Api.MergedPlace, names: string[] }} props */
function Values({ subject, place, names }) {
  const rows = usePager("compare-values", { ...subject, path: place.path });
  if (place.values === 0 || rows.failure) {
    return rows.failure
      ? failed(rows.failure)
      : empty(subject.only ? "No value of this key differs" : "This key has no values");
  }
  return table(place.path, {
    label: "Values side by side",
    columns: [
      {
        title: "Name",
        width: "minmax(8em, 2fr)",
        className: "with-icon",
        cell: ({ name, mark }) =>
          h("span", { class: mark === "removed" ? "name struck" : "name", title: name }, valueName(name)),
      },
      { title: "Change", width: "7.5em", cell: ({ mark }) => changeMark(mark) },
      ...names.map(sideColumn),
    ],
    count: place.values,
    rows,
    selected: place.valueIndex,
    onSelect: (value, byKey) => change({ value: value.id }, byKey),
  });
}

/** @param {string | undefined} path @param {boolean} [replace] */
const show = (path, replace) => path !== undefined && change({ path, value: undefined }, replace);

/** Give it a key that changes with the subject. @param {{ subject: Api.Params, where: Where }} props */
export function Comparison({ subject, where }) {
  const [model] = useState(() => new TreeModel("compare-subkeys", subject));
  const answer = useAnswer("compare-place", { ...subject, path: where.path, value: where.value });
  const { data: place, fresh } = answer;
  useLayoutEffect(() => {
    if (fresh && where.path === undefined) {
      show(fresh.number > 0 ? "/" : (fresh.next ?? "/"), true);
    }
  }, [fresh, where.path]);
  useLayoutEffect(() => {
    const onKey = (/** @type {KeyboardEvent} */ event) =>
      isPlainKey(event, "n", "p") && show(event.key === "n" ? fresh?.next : fresh?.previous);
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [fresh]);
  if (!place) {
    return awaited(answer, "Comparing every key and value…");
  }
  const names = shortNames(place.sides);
  const tally =
    place.number > 0
      ? `Changed key ${digits(place.number)} of ${digits(place.total)}`
      : counted(place.total, "changed key");
  const tree = [
    h(
      "div",
      { class: "heading" },
      h(
        "h2",
        { "aria-live": "polite" },
        place.total > 0 ? tally : subject.times ? "No differences" : "No differences, times aside",
      ),
      h(
        "span",
        { class: "aside" },
        button("Previous change", () => show(place.previous), {
          icon: "up",
          bare: true,
          disabled: !place.previous,
        }),
        button("Next change", () => show(place.next), { icon: "down", disabled: !place.next }),
      ),
    ),
    h(Tree, { model, rootName: "Root", trail: fresh?.trail, onSelect: show }),
  ];
  // The last key must not stand in for one that cannot be read.
  const content = answer.failure
    ? empty("Nothing to show", "Choose another key on the left.")
    : h(Split, {
        label: "Height of the compared values",
        stacked: true,
        percent: 50,
        first: [
          h(
            "div",
            { class: "heading", "aria-busy": answer.loading },
            h("h2", { title: place.path }, shown(place.path)),
            button("Copy path", () => copy(place.path, "path"), { icon: "copy", bare: true }),
            where.path &&
              where.path !== fresh?.path &&
              fresh &&
              faint("The key that was asked for is not here."),
            !subject.step &&
              h(
                "a",
                {
                  class: "aside",
                  href: link("browse", { source: place.keys.findLastIndex(Boolean), path: place.path }),
                },
                "Open in Browse",
              ),
          ),
          h(Values, { subject, place, names }),
        ],
        second: place.value
          ? h(ValueSides, {
              key: `${place.path}/${place.value.id}`,
              subject,
              place,
              value: place.value,
              names,
            })
          : keySides(place, names),
      });
  return [
    answer.failure && failed(answer.failure),
    warnings(place.warnings),
    h(Split, { label: "Width of the compared tree", percent: 30, first: tree, second: content }),
  ];
}
