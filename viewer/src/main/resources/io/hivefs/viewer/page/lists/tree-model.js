/** Which keys of a tree are open, and so which key each row shows. A position is the indexes from the root down. */
import { pagerOf } from "../core/pager.js";

/** @typedef {{ index: number, subkeys: import("../core/pager.js").Pager<Api.KeyRow>, open: OpenKey[] }} OpenKey */

/** @param {OpenKey} key @returns {number} */
const rowsBeneath = (key) =>
  key.open.reduce((sum, child) => sum + rowsBeneath(child), key.subkeys.count ?? 1);

export class TreeModel {
  onChange = () => {};
  #route;
  #params;
  #root;

  /** @param {"subkeys" | "compare-subkeys"} route @param {Api.Params} params */
  constructor(route, params) {
    this.#route = route;
    this.#params = params;
    this.#root = this.#opened("/", 0, -1);
  }

  /** @param {string} path @param {number} index @param {number} count @returns {OpenKey} */
  #opened(path, index, count) {
    const subkeys = pagerOf(this.#route, { ...this.#params, path }, () => this.onChange());
    subkeys.count = count < 0 ? undefined : count;
    return { index, subkeys, open: [] };
  }

  get rowCount() {
    return 1 + rowsBeneath(this.#root);
  }

  /** Undefined unless the key at this position is open. @param {number[]} position */
  openKey(position) {
    /** @type {OpenKey | undefined} */
    let key = this.#root;
    for (const index of position) {
      key = key?.open.find((child) => child.index === index);
    }
    return key;
  }

  /** @param {number} row */
  positionOf(row) {
    /** @type {number[]} */
    const position = [];
    /** @type {OpenKey | undefined} */
    let key = row > 0 ? this.#root : undefined;
    for (let left = row - 1; key; ) {
      /** @type {OpenKey | undefined} */
      let inside;
      for (const child of key.open) {
        if (left <= child.index) {
          break;
        }
        const beneath = rowsBeneath(child);
        if (left <= child.index + beneath) {
          inside = child;
          break;
        }
        left -= beneath;
      }
      position.push(inside ? inside.index : left);
      left -= (inside?.index ?? 0) + 1;
      key = inside;
    }
    return position;
  }

  /** The row of this position, or of the closed key that hides it. @param {number[]} position */
  rowOf(position) {
    let row = 0;
    /** @type {OpenKey | undefined} */
    let key = this.#root;
    for (const index of position) {
      if (key) {
        row += key.open.reduce(
          (sum, child) => sum + (child.index < index ? rowsBeneath(child) : 0),
          index + 1,
        );
      }
      key = key?.open.find((child) => child.index === index);
    }
    return row;
  }

  /** @param {number[]} position @param {string} path @param {number} count its subkeys, or -1 */
  open(position, path, count) {
    const parent = this.openKey(position.slice(0, -1));
    if (parent && !this.openKey(position)) {
      parent.open.push(this.#opened(path, position.at(-1) ?? 0, count));
      parent.open.sort((one, other) => one.index - other.index);
    }
  }

  /** @param {number[]} position */
  close(position) {
    const parent = this.openKey(position.slice(0, -1));
    if (parent) {
      parent.open = parent.open.filter((child) => child.index !== position.at(-1));
    }
  }

  /** Opens the keys above the end of a trail, and returns its position. @param {Api.Step[]} trail */
  reveal(trail) {
    const position = trail.map((step) => step.index);
    trail.forEach((step, depth) => {
      const parent = position.slice(0, depth);
      this.open(parent, trail[depth - 1]?.path ?? "/", step.siblings);
      const key = this.openKey(parent);
      if (key) {
        key.subkeys.count = step.siblings;
      }
    });
    return position;
  }
}
