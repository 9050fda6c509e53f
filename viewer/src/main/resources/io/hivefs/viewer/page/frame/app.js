/** The bar at the top, and the screen that the URL names. */
import { h } from "preact";
import { useEffect, useErrorBoundary, useRef, useState } from "preact/hooks";
import { BrowseScreen } from "../browse/browse.js";
import { messageOf } from "../core/api.js";
import { baseName, shortNames } from "../core/format.js";
import { useAnswer, useLoad } from "../core/loading.js";
import { go, lastVisit, link, useRoute } from "../core/route.js";
import { badge } from "../ui/text.js";
import { Toasts } from "../ui/toasts.js";
import { awaited, button, empty, failed, select } from "../ui/widgets.js";
import { Help } from "./help.js";
import { restoreTheme, switchTheme } from "./theme.js";

/** The code of a screen is fetched on its first visit, so that the first keys show sooner.
 * @type {Map<string, () => Promise<(props: ScreenProps) => Children>>} */
const SCREENS = new Map(
  Object.entries({
    browse: async () => BrowseScreen,
    overview: async () => (await import("../overview/overview.js")).OverviewScreen,
    search: async () => (await import("../search/search.js")).SearchScreen,
    timeline: async () => (await import("../timeline/timeline.js")).TimelineScreen,
    compare: async () => (await import("../compare/compare.js")).CompareScreen,
    map: async () => (await import("../map/map.js")).MapScreen,
  }),
);

/** @param {string} screen */
const titleOf = (screen) => screen.charAt(0).toUpperCase() + screen.slice(1);

/** @param {ScreenProps & { screen: string }} props */
function Screen({ screen, where, sources, onOpened }) {
  const [bug] = useErrorBoundary();
  const load = SCREENS.get(screen);
  const code = useLoad(screen, async () => load?.());
  if (!load || !sources[Number(where.source ?? 0)]) {
    return empty("There is no such page", h("a", { href: "#browse" }, "Go to the keys"));
  }
  if (bug) {
    return failed(`This screen could not be drawn: ${messageOf(bug)}`);
  }
  return code.fresh ? h(code.fresh, { where, sources, onOpened }) : awaited(code, "Loading…");
}

/** @param {KeyboardEvent} event @param {() => void} showHelp */
function shortcut(event, showHelp) {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
  const screen = [...SCREENS.keys()][Number(event.code.replace("Digit", "")) - 1];
  if (event.altKey && event.shiftKey && screen) {
    go(screen, lastVisit(screen));
    document.querySelector("main")?.focus();
  } else if (event.key === "/" && !isTyping) {
    const field = /** @type {HTMLInputElement | null} */ (document.querySelector(".first-field"));
    field?.focus();
    field?.select();
  } else if (event.key === "?" && !isTyping) {
    showHelp();
  } else {
    return;
  }
  event.preventDefault();
}

/** @param {Api.Source | undefined} source */
const hasManyHives = (source) => source?.format === "machine" || source?.format === "collection";

/** Whoever only browses must still learn that the latest changes may be missing. @param {Api.Source | undefined} source */
function sourceState(source) {
  const href = link("overview", {});
  if (source?.dirty) {
    return h(
      "a",
      { class: "badge warn", href },
      hasManyHives(source) ? "a hive is dirty" : "dirty: may be out of date",
    );
  }
  return source?.replayed ? h("a", { class: "badge info", href }, "logs applied") : badge("read-only");
}

restoreTheme();

export function App() {
  const { screen, where } = useRoute();
  // The hives of a volume or a collection are opened as they are needed, and only then found dirty.
  const [turn, setTurn] = useState(0);
  const sources = useAnswer("sources", { turn });
  const about = sources.data?.[Number(where.source ?? 0)];
  const onOpened = () => {
    if (hasManyHives(about) && !about?.dirty) {
      setTurn(turn + 1);
    }
  };
  const help = useRef(/** @type {HTMLDialogElement | null} */ (null));
  const names = sources.data?.map((source) => source.name) ?? [];
  const name = names[Number(where.source ?? 0)] ?? "";
  useEffect(
    () => addEventListener("keydown", (event) => shortcut(event, () => help.current?.showModal())),
    [],
  );
  useEffect(() => {
    const parts = [where.path && baseName(where.path), titleOf(screen), baseName(name), "hivefs"];
    document.title = parts.filter((part) => part && part !== "/").join(" · ");
  }, [screen, where.path, name]);

  return [
    h(
      "header",
      { class: "top-bar" },
      h("h1", null, h("img", { src: "icon.svg", alt: "" }), "hivefs"),
      h(
        "nav",
        { "aria-label": "Screens" },
        [...SCREENS.keys()].map((each) =>
          h(
            "a",
            { href: link(each, lastVisit(each)), "aria-current": each === screen ? "page" : undefined },
            titleOf(each),
          ),
        ),
      ),
      names.length > 1
        ? select(
            "Source",
            where.source ?? "0",
            shortNames(names).map((each, index) => [String(index), each]),
            (source) => go(screen, { source, path: where.path }),
          )
        : h("span", { class: "source-name", title: name }, h("bdi", null, name)),
      sourceState(about),
      button("Switch between light and dark", switchTheme, { icon: "theme", bare: true }),
      button("Keyboard shortcuts", () => help.current?.showModal(), { icon: "help", bare: true }),
    ),
    h(
      "main",
      { class: screen, tabIndex: -1 },
      sources.data
        ? h(Screen, { key: `${screen} ${where.source ?? 0}`, screen, where, sources: sources.data, onOpened })
        : awaited(sources, "Loading…"),
    ),
    h(Toasts, null),
    h(Help, { dialog: help }),
  ];
}
