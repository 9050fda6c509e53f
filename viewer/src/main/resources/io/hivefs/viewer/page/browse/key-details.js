import { h } from "preact";
import { exactTime, hex } from "../core/format.js";
import { badge, faint, shown } from "../ui/text.js";
import { facts, plainTable, scroller } from "../ui/widgets.js";
import { cellLink, fileFacts } from "./origin.js";

/** @param {Api.Permissions} permissions */
function permissionDetails({ owner, group, sddl, hasAccessList, entries }) {
  const rows = entries.map((entry) => [
    entry.who,
    entry.type.startsWith("deny") ? badge(entry.type, "bad") : entry.type,
    entry.rights,
    [entry.scope, entry.inherited && faint(", inherited")],
  ]);
  return [
    h("h3", null, "Permissions"),
    !hasAccessList && h("p", null, "The key has no access list, so everyone may do everything."),
    hasAccessList && entries.length === 0 && h("p", null, "The access list is empty, so it grants nothing."),
    rows.length > 0 && plainTable(["Account", "Entry", "Rights", "Applies to"], rows),
    facts([
      ["Owner", owner],
      ["Group", group],
      ["SDDL", h("code", null, shown(sddl))],
    ]),
  ];
}

/** @param {Api.Place} place */
export const keyDetails = ({ key, keyOrigin }) =>
  scroller(
    "Details of the key",
    "key-details",
    h(
      "div",
      null,
      h("h3", null, "Key"),
      facts([
        ["Stored name", key.path === "/" && key.name && shown(key.name)],
        ["Last written", key.time ? exactTime(key.time) : faint("not recorded")],
        ["Class name", key.className === undefined ? faint("none") : shown(key.className)],
        ["Link target", key.linkTarget && shown(key.linkTarget)],
        ["Flags", keyOrigin.offset !== undefined && `0x${hex(key.flags >>> 0, 4)}`],
        ...fileFacts(keyOrigin),
        ["Record", cellLink(key.path, keyOrigin)],
      ]),
    ),
    h(
      "div",
      null,
      key.permissions
        ? permissionDetails(key.permissions)
        : [h("h3", null, "Permissions"), faint("None are recorded.")],
    ),
  );
