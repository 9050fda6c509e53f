import { h } from "preact";
import { apiUrl } from "../core/api.js";
import { baseName, counted } from "../core/format.js";
import { HexDump } from "../lists/hex-dump.js";
import { icon } from "../ui/icon.js";
import { badges, faint, shownLines, valueData, valueName } from "../ui/text.js";
import { copy } from "../ui/toasts.js";
import { button, empty, failed, scroller, warnings } from "../ui/widgets.js";
import { cellLink } from "./origin.js";

/** The data as its type suggests, in full. @param {Api.Value} value */
export const decodedData = (value) =>
  ["text", "lines", "decoded"].includes(value.form) && value.text !== ""
    ? [shownLines(value.text), value.cut && faint("The text goes on. The bytes have all of it.")]
    : valueData(value);

/** @param {string} source @param {Api.Value} value */
function content(source, value) {
  if (value.form === "lost") {
    return empty(
      "The data is lost",
      "This value was deleted, and the cells of its data have been used again.",
    );
  }
  if (value.form === "damaged") {
    return failed(value.text);
  }
  const bytes = { route: "bytes", params: { source, path: value.path }, start: 0, size: value.size };
  return [
    value.form !== "hex" && scroller("Decoded data", "decoded", decodedData(value)),
    warnings(
      value.hiddenBytes > 0
        ? [`The string is followed by ${counted(value.hiddenBytes, "byte")} that regedit does not show.`]
        : [],
    ),
    h(HexDump, { key: value.path, bytes }),
  ];
}

/** @param {string} source @param {Api.Value} value @param {Api.Origin | undefined} origin */
export function valueDetails(source, value, origin) {
  const hasData = value.form !== "lost" && value.form !== "damaged";
  const files = origin?.file ? [origin.file, ...origin.alsoIn] : [];
  return [
    h(
      "div",
      { class: "heading" },
      h("h3", null, valueName(value.name)),
      badges(value),
      faint(`${value.type}, ${counted(value.size, "byte")}`),
      h(
        "span",
        { class: "aside" },
        h("span", { title: files.join("\n") }, files.map(baseName).join(", also in ")),
        cellLink(value.path, origin),
        hasData &&
          value.form !== "hex" &&
          !value.cut &&
          button("Copy data", () => copy(value.text.replaceAll("\0", "\n"), "data"), { icon: "copy" }),
        hasData &&
          h(
            "a",
            { class: "button", href: apiUrl("download", { source, path: value.path }), download: "" },
            icon("download"),
            "Download",
          ),
      ),
    ),
    content(source, value),
  ];
}
