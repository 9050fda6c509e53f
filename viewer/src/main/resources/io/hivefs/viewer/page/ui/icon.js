import { h } from "preact";

const SHAPES = {
  key: "M1.5 3.5h4.5l1.5 2h7v7.5h-13z",
  link: "M6.5 9.5l3-3M7 4.5l1.5-1.5a3 3 0 014.5 4.5l-1.5 1.5M9 11.5l-1.5 1.5a3 3 0 01-4.5-4.5l1.5-1.5",
  deleted: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9",
  warning: "M8 2l6.5 11.5h-13zM8 6.5v3.5M8 11.8v.1",
  info: "M8 1.8a6.2 6.2 0 100 12.4a6.2 6.2 0 000-12.4M8 7.5v3.5M8 5v.1",
  check: "M3 8.5l3.2 3.2l6.8-7.4",
  text: "M3.5 3.5h9M8 3.5v9.5M6 13h4",
  number: "M6.5 3l-1.5 10M11 3l-1.5 10M3.5 6.2h10M2.5 9.8h10",
  bytes: "M2.5 3.5h4v3.5h-4zM9.5 3.5h4M9.5 7h4M2.5 9.5h4M2.5 13h4M9.5 9.5h4v3.5h-4z",
  right: "M6 3.5l4.5 4.5l-4.5 4.5",
  left: "M10 3.5l-4.5 4.5l4.5 4.5",
  up: "M3.5 10l4.5-4.5l4.5 4.5",
  down: "M3.5 6l4.5 4.5l4.5-4.5",
  copy: "M5.5 5.5h8v8h-8zM2.5 10.5v-8h8",
  download: "M8 2v8.5M4.5 7l3.5 3.5l3.5-3.5M2.5 13.5h11",
  search: "M7 2.5a4.5 4.5 0 100 9a4.5 4.5 0 000-9M10.3 10.3l3.7 3.7",
  time: "M8 1.8a6.2 6.2 0 100 12.4a6.2 6.2 0 000-12.4M8 4.5v3.7l2.5 1.5",
  theme: "M13.5 9.5a6 6 0 01-7-7a6 6 0 107 7",
  help: "M5.5 5.7a2.5 2.5 0 114 2c-.9.6-1.5 1-1.5 2.3M8 12.8v.1",
  close: "M4 4l8 8M12 4l-8 8",
  plus: "M3.5 8h9M8 3.5v9",
  minus: "M3.5 8h9",
};

/** @typedef {keyof typeof SHAPES} IconName */

/** @param {IconName} name */
export const icon = (name) =>
  h(
    "svg",
    { class: `icon icon-${name}`, viewBox: "0 0 16 16", "aria-hidden": true },
    h("path", { d: SHAPES[name] }),
  );
