import { h } from "preact";
import { counted, digits, size } from "../core/format.js";
import { plainTable } from "../ui/widgets.js";
import { LongTable, pathLink } from "./parts.js";

/** @param {Api.Statistics} counts */
export const statistics = ({ keys, values, dataBytes, types, fullestKeys, largestValues }) => [
  h("p", null, `${counted(keys, "key")} and ${counted(values, "value")}, with ${size(dataBytes)} of data.`),
  h(
    "div",
    { class: "card-row" },
    h(
      "div",
      null,
      h(LongTable, {
        titles: ["Type", "Values", "Data"],
        rows: types.map((each) => [each.type, digits(each.values), size(each.bytes)]),
      }),
    ),
    h(
      "div",
      null,
      plainTable(
        ["Fullest keys", "Entries"],
        fullestKeys.map((key) => [pathLink(key.path), digits(key.size)]),
      ),
      plainTable(
        ["Largest values", "Size"],
        largestValues.map((value) => [pathLink(value.path), size(value.size)]),
      ),
    ),
  ),
];
