/** What some bytes would mean as a number, a time, an identifier or text. */
import { exactTime, hex } from "./format.js";

const TICKS_BEFORE_1970 = 116_444_736_000_000_000n;
const TICKS_IN_SECOND = 10_000_000n;

/** @param {Uint8Array} bytes @returns {bigint} */
const bigEndian = (bytes) => bytes.reduce((number, byte) => (number << 8n) | BigInt(byte), 0n);

/** @param {Uint8Array} bytes @param {number} from @param {number} length */
const littleEndian = (bytes, from, length) => bigEndian(bytes.slice(from, from + length).reverse());

/** @param {bigint} unsigned @param {number} bits */
function integer(unsigned, bits) {
  const signed = BigInt.asIntN(bits, unsigned);
  return signed < 0 ? `${unsigned} (${signed})` : String(unsigned);
}

/** @param {bigint} ticks */
function fileTime(ticks) {
  const seconds = Number(ticks / TICKS_IN_SECOND - TICKS_BEFORE_1970 / TICKS_IN_SECOND);
  const fraction = String(ticks % TICKS_IN_SECOND).padStart(7, "0");
  return exactTime(new Date(seconds * 1000).toISOString().replace(".000", `.${fraction}`));
}

/** @param {Uint8Array} bytes */
function guid(bytes) {
  const groups = [
    hex(littleEndian(bytes, 0, 4), 8),
    hex(littleEndian(bytes, 4, 2), 4),
    hex(littleEndian(bytes, 6, 2), 4),
    hex(bigEndian(bytes.slice(8, 10)), 4),
    hex(bigEndian(bytes.slice(10, 16)), 12),
  ];
  return `{${groups.join("-")}}`;
}

/** Revision 1, a count, an authority of six bytes and up to 15 numbers (MS-DTYP 2.4.2.2).
 * @param {Uint8Array} bytes */
function sid(bytes) {
  const count = bytes[1] ?? 0;
  if (bytes[0] !== 1 || count > 15 || bytes.length < 8 + 4 * count) {
    return undefined;
  }
  const authority = bigEndian(bytes.slice(2, 8));
  const parts = Array.from({ length: count }, (_, index) => littleEndian(bytes, 8 + 4 * index, 4));
  return ["S-1", authority < 2n ** 32n ? authority : `0x${hex(authority, 12).toUpperCase()}`, ...parts].join(
    "-",
  );
}

/** @param {Uint8Array} bytes @param {string} encoding @param {boolean} toNul */
function text(bytes, encoding, toNul) {
  const all = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  return toNul ? all.split("\0")[0] : all;
}

/**
 * Each reading starts at the first byte, and is absent if there are too few.
 * @param {Uint8Array} bytes @param {boolean} toNul whether text ends at its first NUL
 * @returns {[string, string | undefined][]}
 */
export function readings(bytes, toNul) {
  /** @param {number} length @param {() => string | undefined} read */
  const given = (length, read) => (bytes.length >= length ? read() : undefined);
  /** @param {number} length */
  const number = (length) => given(length, () => integer(littleEndian(bytes, 0, length), 8 * length));
  const unixTime = () => new Date(Number(littleEndian(bytes, 0, 4)) * 1000).toISOString().replace(".000", "");
  return [
    ["8 bits", number(1)],
    ["16 bits", number(2)],
    ["32 bits", number(4)],
    ["64 bits", number(8)],
    ["32 bits, BE", given(4, () => integer(bigEndian(bytes.slice(0, 4)), 32))],
    ["FILETIME", given(8, () => fileTime(littleEndian(bytes, 0, 8)))],
    ["Unix time", given(4, () => exactTime(unixTime()))],
    ["GUID", given(16, () => guid(bytes))],
    ["SID", given(8, () => sid(bytes))],
    ["UTF-16", given(2, () => text(bytes.slice(0, bytes.length & ~1), "utf-16le", toNul))],
    ["Windows-1252", text(bytes, "windows-1252", toNul)],
    ["UTF-8", text(bytes, "utf-8", toNul)],
  ];
}
