import { useMemo } from "preact/hooks";
import { apiUrl, messageOf, request } from "./api.js";
import { useRedraw } from "./loading.js";

const KEPT_PAGES = 24;

export const PAGE_ROWS = 100;

/** Dragging a scroll bar passes many pages. Only those that are still wanted get loaded. */
const LOADS_AT_ONCE = 2;

/**
 * A long list, of which only the pages near the view are held.
 * @template T
 */
export class Pager {
  /** @type {Map<number, T[]>} */
  #pages = new Map();
  /** @type {Map<number, Promise<void>>} */
  #loads = new Map();
  #load;
  #size;
  #onChange;
  /** @type {number | undefined} */
  count;
  failure = "";

  /** @param {(from: number, count: number) => Promise<Api.Page<T>>} load @param {number} size @param {() => void} onChange */
  constructor(load, size, onChange) {
    this.#load = load;
    this.#size = size;
    this.#onChange = onChange;
  }

  /** Gives a row if it is here, and otherwise starts to load it. @param {number} index */
  at(index) {
    const number = Math.floor(index / this.#size);
    const page = this.#pages.get(number);
    if (page) {
      this.#pages.delete(number);
      this.#pages.set(number, page);
    } else if (!this.failure && this.#loads.size < LOADS_AT_ONCE) {
      this.#fetch(number);
    }
    return page?.[index % this.#size];
  }

  /** Takes a first page that came with another answer. @param {Api.Page<T>} page */
  startWith({ count, rows }) {
    this.count = count;
    this.#pages.set(0, rows);
  }

  /** @param {number} index */
  async row(index) {
    const number = Math.floor(index / this.#size);
    if (!this.#pages.has(number)) {
      await this.#fetch(number);
    }
    return this.#pages.get(number)?.[index % this.#size];
  }

  /** @param {number} number */
  #fetch(number) {
    const load =
      this.#loads.get(number) ??
      this.#load(number * this.#size, this.#size)
        .then(
          (page) => {
            this.count = page.count;
            this.#pages.set(number, page.rows);
            for (const old of [...this.#pages.keys()].slice(0, -KEPT_PAGES)) {
              this.#pages.delete(old);
            }
          },
          (failure) => {
            this.failure = messageOf(failure);
          },
        )
        .then(() => {
          this.#loads.delete(number);
          this.#onChange();
        });
    this.#loads.set(number, load);
    return load;
  }
}

/**
 * @template {keyof Api.Rows} R
 * @param {R} route @param {Api.Params} params @param {() => void} onChange @param {number} [size]
 * @returns {Pager<Api.Rows[R]>}
 */
export function pagerOf(route, params, onChange, size = PAGE_ROWS) {
  return new Pager(
    async (from, count) => (await request(apiUrl(route, { ...params, from, count }))).json(),
    size,
    onChange,
  );
}

/**
 * @template {keyof Api.Rows} R
 * @param {R} route @param {Api.Params} params @param {number} [size] @param {Api.Page<Api.Rows[R]>} [first]
 */
export function usePager(route, params, size, first) {
  const redraw = useRedraw();
  const url = apiUrl(route, params);
  // The address stands for the parameters.
  const pager = useMemo(() => pagerOf(route, params, redraw, size), [url]);
  if (pager.count === undefined && first) {
    pager.startWith(first);
  } else if (pager.count === undefined) {
    pager.at(0);
  }
  return pager;
}
