import { h } from "preact";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { counted, hex, shortNames, size } from "../core/format.js";
import { useAnswer } from "../core/loading.js";
import { change, go, link } from "../core/route.js";
import { HexDump } from "../lists/hex-dump.js";
import { icon } from "../ui/icon.js";
import { Split } from "../ui/split.js";
import { badge, faint, shown } from "../ui/text.js";
import { toast } from "../ui/toasts.js";
import { awaited, empty, failed, select, warnings } from "../ui/widgets.js";
import { CellGrid } from "./cell-grid.js";
import { kindName, legend } from "./legend.js";

/** @type {Record<string, string>} */
const TONES = { used: "good", unreferenced: "warn", damaged: "bad" };

/** @param {{ hive: Api.Params, cell: Api.Cell, findings: Api.Finding[] }} props */
function CellDetails({ hive, cell, findings }) {
  const hasOwner = !["bin", "header", "gap"].includes(cell.kind);
  const owner = useAnswer("map-owner", hasOwner ? { ...hive, at: cell.offset } : null);
  const path = owner.fresh?.path;
  const found = findings.filter(({ offset }) => offset >= cell.offset && offset < cell.offset + cell.size);
  return [
    h(
      "div",
      { class: "heading" },
      h("h2", null, `${kindName(cell.kind)} at 0x${hex(cell.offset, 1)}`),
      badge(cell.state, TONES[cell.state]),
      faint(counted(cell.size, "byte")),
      hasOwner &&
        h(
          "span",
          { class: "owner clipped" },
          path
            ? owner.fresh?.shown
              ? [icon("right"), h("a", { href: link("browse", { path }), title: path }, shown(path))]
              : [badge("hidden in this view"), " ", h("span", { title: path }, shown(path))]
            : faint(
                owner.loading
                  ? "Looking for its entry…"
                  : (owner.failure ?? "No entry that is shown uses it."),
              ),
        ),
    ),
    warnings(found.map(({ message }) => message)),
    h(HexDump, { bytes: { route: "map-bytes", params: hive, start: cell.offset, size: cell.size } }),
  ];
}

/** @param {{ hive: Api.Params, map: Api.HiveMap, at: string | undefined }} props */
function HiveMap({ hive, map, at }) {
  const answer = useAnswer("map-cell", at ? { ...hive, at } : null);
  const cell = at && !answer.failure ? answer.data : undefined;
  return [
    answer.failure && failed(answer.failure),
    h(Split, {
      label: "Height of the map",
      stacked: true,
      percent: 62,
      first: h(
        "div",
        { class: "map-panes" },
        h(CellGrid, {
          hive,
          map,
          at: Number(at ?? -1),
          cell,
          onPick: (to, byKey) => change({ at: to }, byKey),
        }),
        legend(map),
      ),
      second: cell
        ? h(CellDetails, { key: cell.offset, hive, cell, findings: map.findings })
        : empty(
            "Choose a cell",
            "A hive is divided into bins, and each bin into cells. A cell is free, or holds one record.",
          ),
    }),
  ];
}

/** @param {KeyboardEvent} event */
function goToOffset(event) {
  const typed = /** @type {HTMLInputElement} */ (event.target).value.trim();
  if (event.key === "Enter" && typed) {
    if (Number.isSafeInteger(Number(typed))) {
      change({ at: Number(typed) });
    } else {
      toast([`'${typed}' is no offset like 4128 or 0x1020.`], true);
    }
  }
}

/** @param {ScreenProps} props */
export function MapScreen({ where: { source, hive = "0", at, entry }, onOpened }) {
  const hives = useAnswer("hives", { source });
  useEffect(() => onOpened(), [hives.data]);
  const place = useAnswer("map-place", entry ? { source, path: entry } : null);
  const map = useAnswer("map", hives.data?.length && !entry ? { source, hive } : null);
  useLayoutEffect(() => {
    if (place.fresh) {
      go("map", place.fresh, true);
    }
  }, [place.fresh]);
  if (!hives.data) {
    return awaited(hives, "Opening every file of the source…");
  }
  if (hives.data.length === 0) {
    return empty(
      "This source has no bins and cells",
      "Only whole hives of Windows NT and later are made of them.",
    );
  }
  const names = shortNames(hives.data.map((each) => each.file));
  const isReplayed = hives.data[Number(hive)]?.state === "replayed";
  return [
    h(
      "div",
      { class: "toolbar" },
      select(
        "Hive",
        hive,
        names.map((name, index) => [String(index), name]),
        (to) => go("map", { hive: to }),
      ),
      map.fresh && faint(`${size(map.fresh.size)}${isReplayed ? ", with its logs applied" : ""}`),
      h(
        "label",
        { class: "inline aside" },
        "Go to offset",
        h("input", {
          type: "text",
          class: "first-field",
          placeholder: "0x1020",
          spellcheck: false,
          onKeyDown: goToOffset,
        }),
      ),
    ),
    map.fresh
      ? h(HiveMap, { key: hive, hive: { source, hive }, map: map.fresh, at })
      : awaited(entry ? place : map, "Checking every cell of the hive…"),
  ];
}
