import { badge } from "./text.js";

/** @type {Record<Api.Mark, [string, string] | undefined>} */
const MARKS = {
  same: undefined,
  added: ["+ added", "good"],
  removed: ["− removed", "bad"],
  changed: ["~ changed", "warn"],
  attributes: ["~ attributes", "info"],
  time: ["time", "info"],
};

/** @param {Api.Mark} mark */
export function changeMark(mark) {
  const looks = MARKS[mark];
  return looks && badge(...looks);
}
