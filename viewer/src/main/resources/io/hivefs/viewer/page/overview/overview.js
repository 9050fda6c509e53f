import { h } from "preact";
import { useEffect, useState } from "preact/hooks";
import { counted, digits, hex, size } from "../core/format.js";
import { useAnswer } from "../core/loading.js";
import { link } from "../core/route.js";
import { badge, faint, shown } from "../ui/text.js";
import { awaited, button, facts, failed, loading, scroller, warnings } from "../ui/widgets.js";
import { card, LongTable, pathLink } from "./parts.js";
import { statistics } from "./statistics.js";

/** @type {Record<string, string>} */
const FORMATS = {
  regf: "Windows hive",
  creg: "Windows 9x registry",
  reg: ".reg text",
  pol: "Group Policy file",
  wine: "Wine registry",
  layered: "Layered hives of a container",
  machine: "Windows volume",
  collection: "Collection of files",
  fragments: "Pieces of a hive",
};

/** @type {Record<string, [string, string]>} */
const STATES = {
  clean: ["clean", "good"],
  replayed: ["logs applied", "info"],
  dirty: ["dirty, may be out of date", "warn"],
  missing: ["missing", "warn"],
  unreadable: ["unreadable", "bad"],
};

/** @param {{ sha256?: string }} file */
const hash = ({ sha256 }) => sha256 && h("div", null, h("code", { class: "faint" }, `SHA-256 ${sha256}`));

/** @param {Api.Machine} machine */
const machineCard = (machine) =>
  card(
    ["Machine ", shown(machine.computerName ?? "")],
    facts([
      ["Windows", shown(machine.windowsVersion ?? "unknown")],
      ["Time zone", shown(machine.timeZone ?? "unknown")],
      ["Folder", shown(machine.folder)],
      ["Shown at", pathLink(machine.path)],
      [
        "Users",
        machine.users.length > 0 &&
          machine.users.map((user) =>
            h("div", null, shown(user.name), user.name !== user.id && faint([" ", shown(user.id)])),
          ),
      ],
    ]),
  );

/** @param {Api.File} file @param {number} hive its index among the hives */
const fileRow = (file, hive) => [
  [shown(file.file), file.encoding && faint(` in ${file.encoding}`), hash(file)],
  pathLink(file.path),
  badge(...(STATES[file.state] ?? [file.state, "plain"])),
  [
    file.logs.length === 0 && faint("none"),
    file.logs.map((log) =>
      h(
        "div",
        null,
        shown(log.file.split(/[/\\]/).at(-1) ?? ""),
        " ",
        log.applied ? badge("applied", "info") : faint("not applied"),
        hash(log),
      ),
    ),
    file.state === "replayed" &&
      h("a", { href: link("compare", { hive, step: 1 }) }, "Step through the history"),
  ],
];

/** @param {Api.Diagnostic} found */
const diagnosticRow = (found) => [
  badge(
    found.code.toLowerCase().replaceAll("_", " "),
    found.damage ? "bad" : found.code === "DIRTY" ? "warn" : "plain",
  ),
  pathLink(found.path),
  found.offset === undefined ? "" : h("code", null, `0x${hex(found.offset, 1)}`),
  shown(found.message),
];

/** @param {Api.File[]} files */
function fileRows(files) {
  let hives = 0;
  return files.map((file) => fileRow(file, file.format === "regf" ? hives++ : -1));
}

/** @param {ScreenProps} props */
export function OverviewScreen({ where: { source }, sources, onOpened }) {
  const [hashes, setHashes] = useState(false);
  const [counting, setCounting] = useState(false);
  const counts = useAnswer("statistics", counting ? { source } : null);
  // Reading everything finds more damage, so the overview is asked for again.
  const answer = useAnswer("overview", { source, hashes, counted: counting && !counts.loading });
  const details = useAnswer("overview-details", answer.data ? { source } : null).data;
  const about = sources[Number(source ?? 0)];
  useEffect(() => onOpened(), [answer.data]);
  if (!answer.data) {
    return awaited(answer, "Opening every file of the source…");
  }
  const { format, rootKey, machines, files, diagnostics } = answer.data;
  const header = Object.entries(details?.header ?? {});
  const outside = details?.hivesOutsideView ?? [];
  const damaged = diagnostics.filter((found) => found.damage);
  return scroller(
    "Overview",
    "cards",
    answer.failure && failed(answer.failure),
    warnings(
      outside.length > 0
        ? [
            `Some hives are no part of a machine's registry, such as ${outside.join(", ")}. The flag --layout files shows them.`,
          ]
        : [],
    ),
    h(
      "div",
      { class: "card-row" },
      card(
        "Source",
        facts([
          ["Name", shown(about?.name ?? "")],
          ["Format", FORMATS[format] ? [FORMATS[format], faint(` (${format})`)] : format],
          [
            "Size",
            answer.data.size > 0 && [
              size(answer.data.size),
              answer.data.size >= 1000 && faint(` (${digits(answer.data.size)} bytes)`),
            ],
          ],
          ["Root key", rootKey && shown(rootKey)],
          ["Deleted entries", about?.deleted ? "shown" : faint("not shown; start the viewer with --deleted")],
          [
            "Damage",
            damaged.length > 0
              ? badge(`met in ${counted(damaged.length, "place")}`, "bad")
              : counts.data
                ? "none"
                : "none met so far",
          ],
        ]),
      ),
      header.length > 0 &&
        card(
          "Header",
          h(
            "div",
            { class: "two-columns" },
            header.map(([label, text]) => facts([[label, shown(text)]])),
          ),
        ),
      machines.length === 1 && machines.map(machineCard),
    ),
    machines.length > 1 &&
      card(
        `Machines (${digits(machines.length)})`,
        h(LongTable, {
          titles: ["Shown at", "Computer", "Windows", "Time zone", "Users"],
          rows: machines.map((each) => [
            pathLink(each.path),
            ...[each.computerName, each.windowsVersion, each.timeZone].map((text) =>
              shown(text ?? "unknown"),
            ),
            shown(each.users.map((user) => user.name).join(", ")),
          ]),
        }),
      ),
    card(
      ["Files and their logs", !hashes && button("Compute SHA-256", () => setHashes(true))],
      hashes && answer.loading && loading("Reading every file…"),
      h(LongTable, { titles: ["File", "Shown at", "State", "Transaction logs"], rows: fileRows(files) }),
    ),
    card(
      `Diagnostics (${digits(diagnostics.length)})`,
      !counts.data &&
        h(
          "p",
          { class: "faint" },
          "Damage is found as keys are read. Read everything, below, to find it all.",
        ),
      diagnostics.length > 0 &&
        h(LongTable, {
          titles: ["Kind", "Path", "Offset", "Message"],
          rows: [...damaged, ...diagnostics.filter((found) => !found.damage)].map(diagnosticRow),
        }),
      diagnostics.length === 0 && counts.data && h("p", null, "Nothing is unusual."),
    ),
    card(
      ["Contents", !counting && button("Read everything", () => setCounting(true))],
      counting
        ? counts.data
          ? statistics(counts.data)
          : awaited(counts, "Reading every key…")
        : h("p", { class: "faint" }, "This counts the keys and values, and finds the largest."),
    ),
  );
}
