/** The place on show. It lives in the URL's fragment, as `#screen?name=value`. */
import { useEffect } from "preact/hooks";
import { encode } from "./api.js";
import { useRedraw } from "./loading.js";

/** Browsers refuse a flood of changes to the history, as a held arrow key would make. */
const REPLACE_MILLIS = 150;

/** @param {string} fragment */
function parse(fragment) {
  const mark = fragment.includes("?") ? fragment.indexOf("?") : fragment.length;
  /** @type {Where} */
  const where = Object.fromEntries(new URLSearchParams(fragment.slice(mark + 1)));
  return { screen: fragment.slice(1, mark) || "browse", where };
}

let current = parse(location.hash);
let unwritten = "";
let redraw = () => {};

/** @type {Map<string, Where>} */
const lastVisits = new Map();

/** Stays in the current source unless the parameters name another.
 * @param {string} screen @param {Api.Params} params */
export function link(screen, params) {
  const query = encode({ source: current.where.source, ...params });
  return `#${screen}${query && "?"}${query}`;
}

/** @param {string} screen @returns {Where} */
export const lastVisit = (screen) => lastVisits.get(`${current.where.source ?? 0} ${screen}`) ?? {};

function writeUrl() {
  if (unwritten) {
    history.replaceState(null, "", unwritten);
    unwritten = "";
  }
}

/** @param {string} screen @param {Api.Params} params @param {boolean} [replace] whether Back skips the place that is left */
export function go(screen, params, replace = false) {
  const fragment = link(screen, params);
  if (replace) {
    if (!unwritten) {
      setTimeout(writeUrl, REPLACE_MILLIS);
    }
    unwritten = fragment;
  } else {
    writeUrl();
    if (fragment !== location.hash) {
      history.pushState(null, "", fragment);
    }
  }
  current = parse(fragment);
  redraw();
}

/** Changes some parameters of the current screen.
 * @param {Api.Params} changes @param {boolean} [replace] */
export const change = (changes, replace) => go(current.screen, { ...current.where, ...changes }, replace);

export function useRoute() {
  redraw = useRedraw();
  useEffect(() => {
    addEventListener("click", writeUrl, true);
    addEventListener("popstate", () => {
      unwritten = "";
      current = parse(location.hash);
      redraw();
    });
  }, []);
  lastVisits.set(`${current.where.source ?? 0} ${current.screen}`, current.where);
  return current;
}
