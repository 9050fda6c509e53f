/** Bytes as the rows of a hex dump. */
import { h } from "preact";
import { askBytes } from "../core/api.js";
import { hex } from "../core/format.js";
import { Pager } from "../core/pager.js";

const ROWS_IN_PAGE = 256;

/**
 * Bytes that the server has: `size` of them, from the position `start` on.
 * @typedef {{ route: string, params: Api.Params, start: number, size: number }} Bytes
 */

/** @param {Bytes} bytes @param {number} from @param {number} count @param {AbortSignal} [signal] */
export const readBytes = async ({ route, params, start, size }, from, count, signal) =>
  from >= size
    ? new Uint8Array()
    : askBytes(route, { ...params, from: start + from, count: Math.min(count, size - from) }, signal);

/** @param {Bytes} bytes @param {number} width @param {() => void} onChange */
export function bytePager(bytes, width, onChange) {
  /** @param {number} from @param {number} count */
  async function load(from, count) {
    const read = await readBytes(bytes, from * width, count * width);
    const rows = Array.from({ length: count }, (_, row) => read.subarray(row * width, (row + 1) * width));
    return { count: Math.ceil(bytes.size / width), rows };
  }
  return new Pager(load, ROWS_IN_PAGE, onChange);
}

/** @param {number} offset */
export const offsetCell = (offset) => h("div", { role: "gridcell", class: "offset" }, hex(offset, 8));

/**
 * One row as digits and as characters.
 * @param {Uint8Array | undefined} bytes @param {number} offset @param {(at: number) => string} classOf
 */
export function byteCells(bytes, offset, classOf) {
  /** @param {string} className @param {(byte: number) => string} spell */
  const cell = (className, spell) =>
    h(
      "div",
      { role: "gridcell", class: className },
      Array.from(bytes ?? [], (byte, index) =>
        h(
          "span",
          { "data-at": offset + index, class: classOf(offset + index) || (byte === 0 ? "zero" : undefined) },
          spell(byte),
        ),
      ),
    );
  return [
    cell("digits", (byte) => hex(byte, 2)),
    cell("characters", (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·")),
  ];
}
