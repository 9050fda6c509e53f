import { h } from "preact";
import { apiUrl, ask, encode } from "../core/api.js";
import { clamp, counted, digits, timeOf } from "../core/format.js";
import { useAnswer, useLoad } from "../core/loading.js";
import { usePager } from "../core/pager.js";
import { change, go } from "../core/route.js";
import { table } from "../lists/table.js";
import { icon } from "../ui/icon.js";
import { PathField } from "../ui/path-field.js";
import { badges, faint, shown } from "../ui/text.js";
import { awaited, button, empty, failed, warnings } from "../ui/widgets.js";
import { Histogram } from "./histogram.js";
import { barsFor } from "./scale.js";

/** @typedef {import("./scale.js").Span} Span */

/** Before and after every FILETIME. */
const EARLIEST = Date.UTC(-30_000, 0);
const LATEST = Date.UTC(61_000, 0);
const SHORTEST_SPAN = 20;

/** Back returns to the row that was opened. */
let lastPick = { list: "", index: -1 };

/** @type {import("../lists/table.js").Column<Api.Event>[]} */
const COLUMNS = [
  {
    title: "Last written, UTC",
    width: "16em",
    className: "quiet",
    cell: ({ time }) => time.replace("T", " ").replace("Z", ""),
  },
  {
    title: "Key",
    width: "minmax(10em, 1fr)",
    className: "with-icon",
    cell: ({ path }) => {
      const deleted = /%del(%dup\d+)?$/.test(path);
      return [
        icon(deleted ? "deleted" : "key"),
        h("span", { class: "name", title: path }, shown(path)),
        badges({ deleted }),
      ];
    },
  },
];

/** @param {string | undefined} from @param {string | undefined} until @returns {Span | undefined} */
function spanOf(from, until) {
  const span = { from: Math.round(Number(from)), until: Math.round(Number(until)) };
  return span.from >= EARLIEST && span.until > span.from && span.until <= LATEST ? span : undefined;
}

/** @param {{ subtree: Api.Params, span: Span, isSelection: boolean }} props */
function Keys({ subtree, span, isSelection }) {
  const params = { ...subtree, since: span.from, until: span.until };
  const rows = usePager("timeline-keys", params);
  const list = encode(params);
  const open = (/** @type {Api.Event} */ { path }) => go("browse", { path });
  return [
    h(
      "div",
      { class: "heading" },
      h("h2", null, rows.count === undefined ? "Keys" : counted(rows.count, "key")),
      faint(`written from ${timeOf(span.from)} to ${timeOf(span.until)} UTC`),
      isSelection &&
        h(
          "span",
          { class: "aside" },
          button("Clear selection", () => change({ since: undefined, before: undefined })),
        ),
    ),
    rows.failure && failed(rows.failure),
    rows.count === 0
      ? empty("No key was last written in this span")
      : table(list, {
          label: "Keys by time",
          columns: COLUMNS,
          count: rows.count ?? 0,
          rows,
          selected: lastPick.list === list ? lastPick.index : -1,
          onSelect: (event, byKey, index) => {
            lastPick = { list, index };
            if (!byKey) {
              open(event);
            }
          },
          onOpen: open,
        }),
  ];
}

/** @param {{ where: Where, subtree: Api.Params, extent: Api.Extent }} props */
function Times({ where, subtree, extent }) {
  const view = spanOf(where.from, where.until) ?? { from: extent.likelyFirst, until: extent.likelyLast + 1 };
  const selection = spanOf(where.since, where.before);
  const wanted = barsFor(view);
  const params = { ...subtree, start: wanted.start, step: wanted.step.millis, bars: wanted.count };
  const answer = useLoad(apiUrl("timeline-bars", params), async (signal) => ({
    bars: wanted,
    ...(await ask("timeline-bars", params, signal)),
  }));
  if (!answer.data || answer.failure) {
    return awaited(answer, "Counting…");
  }
  const { bars, counts, earlier, later } = answer.data;
  const length = view.until - view.from;

  /** @param {number} from @param {number} until @param {boolean} [replace] */
  function show(from, until, replace) {
    const start = Math.floor(clamp(from, EARLIEST, LATEST - SHORTEST_SPAN));
    change({ from: start, until: Math.ceil(clamp(until, start + SHORTEST_SPAN, LATEST)) }, replace);
  }
  /** @param {number} factor @param {number} [around] */
  function zoom(factor, around) {
    const { from, until } =
      selection && selection.from >= view.from && selection.from < view.until ? selection : view;
    const middle = around ?? (from + until) / 2;
    show(
      middle - (middle - view.from) * factor,
      middle + (view.until - middle) * factor,
      around !== undefined,
    );
  }
  const zoomToSelection = () => selection && show(selection.from, selection.until);

  return [
    h(
      "div",
      { class: "heading" },
      h("h2", null, "When keys were last written"),
      faint(
        `${counted(extent.keys, "key")}${earlier + later > 0 ? `, of which ${digits(earlier)} lie before this view and ${digits(later)} after it` : ""}`,
      ),
      h(
        "span",
        { class: "aside" },
        button("Earlier", () => show(view.from - length / 2, view.until - length / 2), {
          icon: "left",
          bare: true,
        }),
        button("Later", () => show(view.from + length / 2, view.until + length / 2), {
          icon: "right",
          bare: true,
        }),
        button("Zoom in", () => zoom(1 / 3), { icon: "plus", bare: true }),
        button("Zoom out", () => zoom(3), { icon: "minus", bare: true }),
        button("Zoom to selection", zoomToSelection, { disabled: !selection }),
        button("Show all", () => show(extent.first, extent.last + 1), { disabled: earlier + later === 0 }),
      ),
    ),
    h(Histogram, {
      bars,
      counts,
      selection,
      onSelect: (span, byKey) => change({ since: span.from, before: span.until }, byKey),
      onZoom: zoom,
      onZoomToSelection: zoomToSelection,
    }),
    h(Keys, {
      subtree,
      span: selection ?? { from: bars.start, until: bars.start + bars.count * bars.step.millis },
      isSelection: Boolean(selection),
    }),
  ];
}

/** @param {ScreenProps} props */
export function TimelineScreen({ where }) {
  const subtree = { source: where.source, path: where.path ?? "/" };
  const answer = useAnswer("timeline", subtree);
  const extent = answer.fresh;
  return [
    h(
      "div",
      { class: "toolbar" },
      faint("Keys under"),
      h(PathField, { label: "Keys under", path: subtree.path, onEnter: (path) => go("timeline", { path }) }),
    ),
    warnings(extent?.warnings ?? []),
    !extent
      ? awaited(answer, "Reading the time of every key…")
      : extent.keys === 0
        ? empty(
            "These keys have no times",
            "Text files, policies and the files of Windows 9x do not record them.",
          )
        : h(Times, { where, subtree, extent }),
  ];
}
