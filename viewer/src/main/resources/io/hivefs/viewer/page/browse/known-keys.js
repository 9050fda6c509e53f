import { h } from "preact";
import { useAnswer } from "../core/loading.js";
import { link } from "../core/route.js";
import { faint, shown } from "../ui/text.js";
import { awaited } from "../ui/widgets.js";

/** One stop for the Tab key, and the arrows within. @param {KeyboardEvent} event */
function moveFocus(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const links = [.../** @type {HTMLElement} */ (event.currentTarget).querySelectorAll("a")];
  if (step) {
    event.preventDefault();
    links[links.indexOf(/** @type {HTMLAnchorElement} */ (event.target)) + step]?.focus();
  }
}

/** @param {{ source: string, near: string, current: string }} props */
export function KnownKeys({ source, near, current }) {
  const answer = useAnswer("known-keys", { source, path: near });
  const keys = answer.data ?? [];
  const stop = keys.find((key) => key.path === current) ?? keys[0];
  return [
    h("div", { class: "heading" }, h("h2", null, "Well-known keys")),
    h(
      "nav",
      { class: "known-keys", "aria-label": "Well-known keys", onKeyDown: moveFocus },
      !answer.data && awaited(answer, "Looking…"),
      answer.data?.length === 0 && h("p", null, faint("There are none here.")),
      keys.map((key, index) => [
        key.group !== keys[index - 1]?.group && h("h3", null, key.group),
        h(
          "a",
          {
            href: link("browse", { path: key.path }),
            title: key.path,
            tabIndex: key === stop ? 0 : -1,
            "aria-current": key.path === current ? "location" : undefined,
          },
          key.label,
          key.owner && faint([" ", shown(key.owner)]),
        ),
      ]),
    ),
  ];
}
