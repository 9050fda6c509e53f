import { h } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { digits } from "../core/format.js";
import { useRedraw } from "../core/loading.js";
import { icon } from "../ui/icon.js";
import { changeMark } from "../ui/marks.js";
import { badges, faint, shownName } from "../ui/text.js";
import { VirtualList } from "./virtual-list.js";

const TYPING_MILLIS = 800;

/** @param {Api.KeyRow} key */
const keyContent = (key) => [
  icon(key.damaged ? "warning" : key.deleted ? "deleted" : key.link ? "link" : "key"),
  h(
    "span",
    { class: key.deleted || key.tombstone || key.mark === "removed" ? "name struck" : "name" },
    shownName(key.name),
  ),
  badges(key),
  key.mark && changeMark(key.mark),
  key.changes ? h("span", { class: "beneath", title: "Changed keys beneath it" }, digits(key.changes)) : null,
];

/**
 * @typedef {object} TreeProps
 * @property {import("./tree-model.js").TreeModel} model
 * @property {string} rootName
 * @property {Api.Step[] | undefined} trail the way to the selected key, once it is known
 * @property {(path: string, byKey: boolean) => void} onSelect
 * @property {(parent: string, start: string) => Promise<number>} [findSubkey] gives an index, or -1
 */

/** @param {TreeProps} props */
export function Tree({ model, rootName, trail, onSelect, findSubkey }) {
  const redraw = useRedraw();
  const [selected, setSelected] = useState(/** @type {number[]} */ ([]));
  const latest = useRef({ position: selected, typed: "", typedAt: 0 }).current;
  model.onChange = redraw;
  useLayoutEffect(() => {
    if (trail) {
      setSelected(model.reveal(trail));
    }
  }, [model, trail]);

  /** @type {Api.KeyRow} */
  const root = { path: "/", name: rootName, subkeys: -1, deleted: false };
  /** @param {number[]} position */
  const siblingsOf = (position) => model.openKey(position.slice(0, -1))?.subkeys;
  /** @param {number[]} position */
  const keyAt = (position) => (position.length === 0 ? root : siblingsOf(position)?.at(position.at(-1) ?? 0));

  /** @param {number[]} position @param {boolean} byKey */
  async function pick(position, byKey) {
    setSelected(position);
    latest.position = position;
    const key = position.length === 0 ? root : await siblingsOf(position)?.row(position.at(-1) ?? 0);
    if (key && latest.position === position) {
      onSelect(key.path, byKey);
    }
  }

  /** @param {number[]} position */
  function toggle(position) {
    const key = keyAt(position);
    if (model.openKey(position)) {
      model.close(position);
    } else if (key && key.subkeys !== 0) {
      model.open(position, key.path, key.subkeys);
    }
    redraw();
  }

  /** Typing goes to a subkey of the key if that is open, and otherwise to a key beside it.
   * @param {number[]} position @param {string} letter */
  async function typeAhead(position, letter) {
    const goesOn = Date.now() - latest.typedAt < TYPING_MILLIS;
    const typed = goesOn ? latest.typed + letter : letter;
    if (!goesOn) {
      typedIn.current = model.openKey(position) ? position : position.slice(0, -1);
    }
    Object.assign(latest, { typed, typedAt: Date.now() });
    const index = (await findSubkey?.(keyAt(typedIn.current)?.path ?? "/", typed)) ?? -1;
    if (index >= 0 && latest.typed === typed) {
      pick([...typedIn.current, index], true);
    }
  }
  const typedIn = useRef(selected);

  const cursor = model.rowOf(selected);
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const position = model.positionOf(cursor);
    const open = model.openKey(position);
    if (event.key === "ArrowRight" && open) {
      if (open.subkeys.count) {
        pick([...position, 0], true);
      }
    } else if (event.key === "ArrowLeft" && (!open || position.length === 0)) {
      pick(position.slice(0, -1), true);
    } else if (["ArrowRight", "ArrowLeft", "Enter"].includes(event.key)) {
      toggle(position);
    } else if (findSubkey && !event.ctrlKey && /^[^/?]$/u.test(event.key)) {
      typeAhead(position, event.key);
    } else {
      return false;
    }
    return true;
  }

  /** @param {number} index @param {import("./virtual-list.js").RowPlace} place */
  function row(index, place) {
    const position = model.positionOf(index);
    const key = keyAt(position);
    const open = model.openKey(position);
    const opens = key && key.subkeys !== 0 && open?.subkeys.count !== 0;
    const failure = siblingsOf(position)?.failure;
    return h(
      "div",
      {
        ...place,
        style: { ...place.style, "--depth": String(position.length) },
        role: "treeitem",
        class: key || failure ? "row" : "row pending",
        title: key ? undefined : failure,
        "aria-level": position.length + 1,
        "aria-posinset": (position.at(-1) ?? 0) + 1,
        "aria-setsize": position.length === 0 ? 1 : (siblingsOf(position)?.count ?? -1),
        "aria-expanded": opens ? Boolean(open) : undefined,
        "aria-selected": index === cursor,
        onClick: () => pick(position, false),
        onDblClick: () => toggle(position),
      },
      h(
        "span",
        {
          class: "twisty",
          onClick: (/** @type {Event} */ event) => {
            event.stopPropagation();
            toggle(position);
          },
          onDblClick: (/** @type {Event} */ event) => event.stopPropagation(),
        },
        opens && position.length > 0 && icon(open ? "down" : "right"),
      ),
      key ? keyContent(key) : failure ? [icon("warning"), failure] : faint("Loading…"),
    );
  }

  return h(VirtualList, {
    role: "tree",
    label: "Keys",
    className: "tree",
    takesFocus: true,
    count: model.rowCount,
    rowHeight: 22,
    cursor,
    row,
    onMove: (index) => pick(model.positionOf(index), true),
    onKey,
  });
}
