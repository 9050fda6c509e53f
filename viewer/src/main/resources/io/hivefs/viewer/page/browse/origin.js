import { h } from "preact";
import { hex } from "../core/format.js";
import { link } from "../core/route.js";
import { shown } from "../ui/text.js";

/** @param {string} path @param {Api.Origin | undefined} origin */
export function cellLink(path, origin) {
  if (origin?.offset === undefined) {
    return undefined;
  }
  const at = `0x${hex(origin.offset, 1)}`;
  return origin.inMap
    ? h("a", { href: link("map", { entry: path }), title: "Show its cell in the map" }, `Cell at ${at}`)
    : `At ${at}`;
}

/** @param {Api.Origin} origin @returns {[string, Children][]} */
export const fileFacts = ({ file, alsoIn }) => [
  ["Source file", file && shown(file)],
  ["Also in", alsoIn.length > 0 && alsoIn.map((other) => h("div", null, shown(other)))],
];
