/** Numbers, sizes and times as text. All times are UTC. */

/** Intl would take long to start. @param {number} number a whole one */
export const digits = (number) => String(number).replace(/\B(?=(\d{3})+$)/g, ",");

/** @param {number} number @param {string} noun */
export const counted = (number, noun) => `${digits(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number | bigint} number @param {number} width */
export const hex = (number, width) => number.toString(16).padStart(width, "0");

/** @param {number} bytes */
export function size(bytes) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power === 0 ? counted(bytes, "byte") : `${(bytes / 1000 ** power).toFixed(1)} ${" kMG"[power]}B`;
}

/** @param {string} iso */
export const exactTime = (iso) => `${iso.replace("T", " ").replace("Z", "")} UTC`;

/** @param {string} iso */
export const shortTime = (iso) => iso.replace("T", " ").replace(/(\.\d*)?Z$/, "");

/** @param {number} millis */
export const timeOf = (millis) =>
  new Date(millis)
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "");

/** The last name of a file's path. @param {string} file */
export const baseName = (file) => file.split(/[/\\]/).findLast((name) => name !== "") ?? file;

/** File names alone. If two would then look the same, paths without the folders that all share.
 * @param {string[]} files */
export function shortNames(files) {
  const names = files.map(baseName);
  if (new Set(names).size === names.length) {
    return names;
  }
  const paths = files.map((file) => file.split(/(?<=[/\\])/));
  const own = paths[0]?.findIndex((part, at) =>
    paths.some((path) => path[at] !== part || at === path.length - 1),
  );
  return paths.map((path) => path.slice(own).join(""));
}

/** @param {number} number @param {number} least @param {number} most */
export const clamp = (number, least, most) => Math.max(least, Math.min(most, number));
