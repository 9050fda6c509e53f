import { h } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/**
 * A field for a typed or pasted path. It shows the given one again whenever that changes.
 * @param {{ label: string, path: string, onEnter: (typed: string) => void }} props
 */
export function PathField({ label, path, onEnter }) {
  const [typed, setTyped] = useState(path);
  useLayoutEffect(() => setTyped(path), [path]);
  return h("input", {
    class: "path-field first-field",
    type: "text",
    "aria-label": label,
    placeholder: "Paste a path, such as HKLM\\SYSTEM\\Select",
    spellcheck: false,
    autocomplete: "off",
    value: typed,
    onInput: (/** @type {Event} */ event) => setTyped(/** @type {HTMLInputElement} */ (event.target).value),
    onKeyDown: (/** @type {KeyboardEvent} */ event) => {
      if (event.key === "Enter") {
        onEnter(/** @type {HTMLInputElement} */ (event.target).value || "/");
      } else if (event.key === "Escape") {
        setTyped(path);
      }
    },
  });
}
