import { h } from "preact";
import { useId } from "preact/hooks";
import { apiUrl, ask, messageOf } from "../core/api.js";
import { digits } from "../core/format.js";
import { icon } from "./icon.js";
import { toast } from "./toasts.js";

const POLL_MILLIS = 400;
const POLLS_BEFORE_START = 50;

/** @type {Record<string, string>} */
const FORMATS = {
  reg: ".reg text, for regedit",
  csv: "CSV",
  xlsx: "Excel workbook",
  jsonl: "JSON Lines",
  json: "JSON",
  xml: "XML",
};

/** The browser saves the file. Whether it is whole, only the server can tell. @param {string} ticket */
async function reportOn(ticket) {
  for (let polls = 0; ; polls++) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
    const { unknown, entries, notes = [], failure } = await ask("export-report", { ticket });
    if (failure || (unknown && polls > POLLS_BEFORE_START)) {
      throw new Error(failure ?? "the download did not start");
    }
    if (entries !== undefined) {
      toast(
        [`Exported ${digits(entries)} ${entries === 1 ? "entry" : "entries"}.`, ...notes],
        notes.length > 0,
      );
      return;
    }
  }
}

/** @param {string} route @param {Api.Params} params */
function download(route, params) {
  const ticket = crypto.randomUUID();
  Object.assign(document.createElement("a"), {
    href: apiUrl(route, { ...params, ticket }),
    download: "",
  }).click();
  reportOn(ticket).catch((failure) => toast([`The export failed: ${messageOf(failure)}`], true));
}

/** @param {{ title: string, route: string, params: Api.Params, formats?: string[] }} props */
export function ExportMenu({ title, route, params, formats = Object.keys(FORMATS) }) {
  const id = useId();
  /** @param {MouseEvent} event */
  function placeMenu(event) {
    const box = /** @type {HTMLElement} */ (event.currentTarget).getBoundingClientRect();
    document
      .getElementById(id)
      ?.style.setProperty("inset", `${box.bottom + 4}px ${innerWidth - box.right}px auto auto`);
  }
  return [
    h(
      "button",
      { type: "button", class: "button", popovertarget: id, onClick: placeMenu },
      icon("download"),
      "Export",
    ),
    h(
      "div",
      { id, popover: "auto", class: "menu" },
      h("p", null, title),
      formats.map((format) =>
        h(
          "button",
          { type: "button", popovertarget: id, onClick: () => download(route, { ...params, format }) },
          FORMATS[format],
        ),
      ),
    ),
  ];
}
