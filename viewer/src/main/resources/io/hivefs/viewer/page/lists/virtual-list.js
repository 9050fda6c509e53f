import { h } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { clamp } from "../core/format.js";
import { useRedraw } from "../core/loading.js";

/** Browsers cut off taller elements. Past this height, a pixel of scrolling stands for several. */
const MAX_HEIGHT = 8_000_000;
const SPARE_ROWS = 6;

/**
 * @typedef {{ key: number, id: string, style: Record<string, string> }} RowPlace
 * @typedef {object} ListProps
 * @property {"grid" | "tree"} role
 * @property {string} label
 * @property {string} className
 * @property {number} count
 * @property {number} rowHeight
 * @property {number} cursor the row that is kept in view, or -1
 * @property {(index: number, place: RowPlace) => Children} row
 * @property {(index: number) => void} onMove the keyboard asks for this row
 * @property {(event: KeyboardEvent) => boolean} [onKey] true if it has dealt with the key
 * @property {boolean} [takesFocus] whether it takes the focus as it appears, if nothing else has that
 * @property {Children} [header] one row high
 * @property {Record<string, string>} [style]
 * @property {(from: number, until: number) => void} [onView] the rows in view
 */

/** Draws only the rows in view, so that a list can have millions. @param {ListProps} props */
export function VirtualList({
  role,
  label,
  className,
  count,
  rowHeight,
  cursor,
  row,
  onMove,
  onKey,
  header,
  style,
  onView,
  takesFocus,
}) {
  const id = useId();
  const redraw = useRedraw();
  const element = useRef(/** @type {HTMLDivElement | null} */ (null));
  const view = useRef({ offset: 0, scrollTop: 0, height: 0 }).current;
  const total = count * rowHeight;
  const height = Math.min(total, MAX_HEIGHT);
  const scale = total > height ? (total - view.height) / (height - view.height) : 1;

  /** @param {number} offset */
  function scrollTo(offset) {
    if (element.current) {
      view.offset = clamp(offset, 0, total - view.height);
      element.current.scrollTop = view.offset / scale;
      view.scrollTop = element.current.scrollTop;
      redraw();
    }
  }

  function onScroll() {
    const scrollTop = element.current?.scrollTop ?? 0;
    if (scrollTop !== view.scrollTop) {
      view.scrollTop = scrollTop;
      view.offset = clamp(scrollTop * scale, 0, total - view.height);
      redraw();
    }
  }

  /** @param {WheelEvent} event */
  function onWheel(event) {
    if (!event.ctrlKey && event.deltaY !== 0) {
      event.preventDefault();
      scrollTo(view.offset + event.deltaY * ([1, rowHeight, view.height][event.deltaMode] ?? 1));
    }
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    if (event.target !== element.current || event.altKey || event.metaKey) {
      return;
    }
    const page = Math.max(1, Math.floor(view.height / rowHeight) - 1);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -count, End: count }[
      event.key
    ];
    if (onKey?.(event)) {
      event.preventDefault();
    } else if (step !== undefined && count > 0) {
      event.preventDefault();
      onMove(clamp(cursor + step, 0, count - 1));
    }
  }

  const headerHeight = header ? rowHeight : 0;
  useLayoutEffect(() => {
    const measure = () => {
      view.height = Math.max(0, (element.current?.clientHeight ?? 0) - headerHeight);
      redraw();
    };
    const observer = new ResizeObserver(measure);
    measure();
    if (element.current) {
      observer.observe(element.current);
    }
    return () => observer.disconnect();
  }, [view, headerHeight, redraw]);

  useLayoutEffect(() => {
    if (takesFocus && document.activeElement?.matches("body, main")) {
      element.current?.focus();
    }
  }, []);

  const hasCursor = cursor >= 0 && cursor < count;
  // Only a move of the cursor may scroll the list.
  useLayoutEffect(() => {
    const top = cursor * rowHeight;
    const nearest = clamp(view.offset, top + rowHeight - view.height, top);
    if (hasCursor && nearest !== view.offset) {
      scrollTo(Math.abs(nearest - view.offset) > 2 * rowHeight ? top - view.height / 3 : nearest);
    }
  }, [cursor, hasCursor]);

  const offset = clamp(view.offset, 0, total - view.height);
  const first = Math.max(0, Math.floor(offset / rowHeight) - SPARE_ROWS);
  const end = Math.min(count, Math.ceil((offset + view.height) / rowHeight) + SPARE_ROWS);
  const shift = scale === 1 ? 0 : view.scrollTop - offset;
  useLayoutEffect(
    () => onView?.(offset / rowHeight, (offset + view.height) / rowHeight),
    [onView, offset, view.height, rowHeight],
  );

  // A deep key would lie beyond the right edge.
  useLayoutEffect(() => {
    const list = element.current;
    const start = list?.querySelector('[role="treeitem"][aria-selected="true"] .twisty');
    if (list && start instanceof HTMLElement) {
      list.scrollLeft = clamp(
        list.scrollLeft,
        start.offsetLeft - list.clientWidth / 2,
        start.offsetLeft - 16,
      );
    }
  }, [cursor, cursor >= first && cursor < end]);

  const rows = [];
  for (let index = first; index < end; index++) {
    const place = { top: `${index * rowHeight + shift}px`, height: `${rowHeight}px` };
    rows.push(row(index, { key: index, id: `${id}-${index}`, style: place }));
  }
  return h(
    "div",
    {
      ref: element,
      class: `list ${className}`,
      style: { ...style, "--row": `${rowHeight}px` },
      role,
      tabIndex: 0,
      "aria-label": label,
      "aria-rowcount": role === "grid" ? count + (header ? 1 : 0) : undefined,
      "aria-activedescendant": cursor >= first && cursor < end ? `${id}-${cursor}` : undefined,
      onScroll,
      onWheel: scale === 1 ? undefined : onWheel,
      onKeyDown,
    },
    header,
    h("div", { class: "rows", role: "none", style: { height: `${height}px` } }, rows),
  );
}
