import { h } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../core/api.js";
import { baseName, counted, exactTime } from "../core/format.js";
import { useAnswer } from "../core/loading.js";
import { PAGE_ROWS } from "../core/pager.js";
import { change, link } from "../core/route.js";
import { Tree } from "../lists/tree.js";
import { TreeModel } from "../lists/tree-model.js";
import { ExportMenu } from "../ui/export-menu.js";
import { icon } from "../ui/icon.js";
import { PathField } from "../ui/path-field.js";
import { Split } from "../ui/split.js";
import { badges, faint, shown, shownName } from "../ui/text.js";
import { copy } from "../ui/toasts.js";
import { button, empty, failed, loading, warnings } from "../ui/widgets.js";
import { keyDetails } from "./key-details.js";
import { KnownKeys } from "./known-keys.js";
import { valueDetails } from "./value-details.js";
import { ValueTable } from "./value-table.js";

/** Each source's tree stays as it was while other screens are on show. @type {Map<string, TreeModel>} */
const trees = new Map();

/** @param {string} source */
function treeOf(source) {
  const model = trees.get(source) ?? new TreeModel("subkeys", { source });
  trees.set(source, model);
  return model;
}

/** A path that was not found is still as it was typed. @param {string} path */
const above = (path) => path.replace(path.startsWith("/") ? /\/[^/]*$/ : /[/\\]?[^/\\]*$/, "") || "/";

/** @param {Api.Place} place @param {string} rootName */
function keySummary({ key, subkeys, values, leadsTo, damage }, rootName) {
  const isLink = key.linkTarget !== undefined || leadsTo !== undefined;
  return [
    h(
      "div",
      { class: "heading" },
      h(
        "h2",
        null,
        h(
          "a",
          { href: link("browse", { path: key.path }), title: "Show the key's details" },
          shownName(key.path === "/" ? rootName : key.name),
        ),
      ),
      badges({ ...key, link: isLink, damaged: damage.length > 0 }),
      faint(`${counted(subkeys, "subkey")}, ${counted(values, "value")}`),
      key.time && h("span", { class: "aside", title: "Last written" }, icon("time"), exactTime(key.time)),
    ),
    warnings(damage),
    isLink &&
      h(
        "div",
        { class: "notice info" },
        icon("link"),
        leadsTo
          ? h(
              "p",
              null,
              "This key is a link to ",
              h("a", { href: link("browse", { path: leadsTo }) }, shown(leadsTo)),
            )
          : h(
              "p",
              null,
              "This key is a link to ",
              shown(key.linkTarget ?? ""),
              ", which is not in this source.",
            ),
      ),
  ];
}

/** @param {ScreenProps} props */
export function BrowseScreen({ where, sources, onOpened }) {
  const { source = "0", path = "/" } = where;
  const [order, setOrder] = useState(
    /** @type {{ sort?: string, descending: boolean }} */ ({ descending: false }),
  );
  const answer = useAnswer("place", { source, path, ...order, count: PAGE_ROWS });
  // The last key must not stand under an address that leads nowhere.
  const place = answer.failure ? undefined : answer.data;
  const found = place?.value?.path ?? place?.key.path ?? path;
  const keyPath = place?.key.path ?? "/";
  const about = sources[Number(source)];
  const rootName = baseName(about?.name ?? "");

  const file = place?.keyOrigin.file;
  useEffect(() => onOpened(), [file, place?.valueOrigin?.file ?? file]);

  const keys = h(Split, {
    label: "Height of the key tree",
    stacked: true,
    percent: 66,
    first: h(Tree, {
      model: treeOf(source),
      rootName,
      trail: answer.fresh?.trail,
      onSelect: (to, byKey) => change({ path: to }, byKey),
      findSubkey: (parent, start) =>
        ask("subkey-starting", { source, path: parent, start }).then(
          ({ index }) => index,
          () => -1,
        ),
    }),
    second: h(KnownKeys, { source, near: about?.format === "collection" ? keyPath : "/", current: keyPath }),
  });

  const content = place
    ? h(Split, {
        label: "Height of the table of values",
        stacked: true,
        percent: 50,
        first: [
          keySummary(place, rootName),
          h(ValueTable, { source, place, isFresh: Boolean(answer.fresh), order, onOrder: setOrder }),
        ],
        second: place.value ? valueDetails(source, place.value, place.valueOrigin) : keyDetails(place),
      })
    : answer.failure
      ? empty("Nothing to show", "Choose a key on the left, or paste another path.")
      : loading("Reading the key…");

  return [
    h(
      "div",
      { class: "toolbar", "aria-busy": answer.loading },
      button("Go up", () => change({ path: above(found) }), {
        icon: "up",
        bare: true,
        disabled: found === "/",
      }),
      h(PathField, {
        label: "Path",
        path: answer.fresh ? found : path,
        onEnter: (typed) => change({ path: typed }),
      }),
      !answer.failure && [
        button("Copy path", () => copy(found, "path"), { icon: "copy" }),
        h("a", { class: "button", href: link("search", { path: keyPath }) }, icon("search"), "Search here"),
        h("a", { class: "button", href: link("timeline", { path: keyPath }) }, icon("time"), "Timeline"),
        h(ExportMenu, {
          title: "This key and all beneath it, as",
          route: "export",
          params: { source, path: keyPath },
        }),
      ],
    ),
    answer.failure && failed(answer.failure),
    h(Split, { label: "Width of the key tree", percent: 25, first: keys, second: content }),
  ];
}
