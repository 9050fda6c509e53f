/** Hives for the tests, made with the command. */
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hivefs } from "./rig.js";

export const MARKUP = '<img src=x onerror="alert(1)">';
export const HOSTILE_NAMES = [
  MARKUP,
  "<script>alert(1)</script>",
  "a&b=c#d?e+f %41 100%",
  "gnp\u202Eexe",
  "Run ",
  "__proto__",
  "שלום",
];
export const MANY_KEYS = 3000;
export const LARGE_SIZE = 12_000_000;

/** A FILETIME, a GUID and a SID, as Windows stores them. */
const RECORD = "00c0b9b53d54da01" + "33221100554477668899aabbccddeeff" + "01020000000000052000000020020000";

const quoted = (text) => `"${text.replaceAll("\\", "\\\\").replaceAll('"', '\\"')}"`;
const pairs = (bytes) => bytes.toString("hex").replace(/..(?!$)/g, "$&,");
const key = (path) => `\n[HKEY_CURRENT_USER\\${path}]`;

function apply(hive, clock, lines) {
  writeFileSync(
    `${hive}.reg`,
    `\uFEFF${["Windows Registry Editor Version 5.00", ...lines, ""].join("\n")}`,
    "utf16le",
  );
  hivefs("import", "--quiet", "--clock", clock, "--prefix", "HKEY_CURRENT_USER", hive, `${hive}.reg`);
}

/** Two states of one hive. The first has hostile names, and a link, a deleted key and a damaged one. */
export function makeHives(folder) {
  const older = join(folder, "older.hive");
  const newer = join(folder, "newer.hive");
  hivefs("create", "--clock", "2020-01-01T00:00:00Z", older);
  apply(older, "2020-01-01T00:00:00Z", [
    ...HOSTILE_NAMES.flatMap((name) => [key(`Hostile\\${name}`), `${quoted(name)}=${quoted(name)}`]),
    ...Array.from({ length: MANY_KEYS }, (_, number) => key(`Many\\k${String(number).padStart(4, "0")}`)),
    key("Software\\Microsoft\\Windows\\CurrentVersion\\Run"),
    '"Updater"="updater.exe"',
    key("Software\\Data"),
    `"Record"=hex:${pairs(Buffer.from(RECORD, "hex"))}`,
    '"b10"=dword:00000001',
    '"b9"=dword:00000002',
    key("Shortcut"),
    `"SymbolicLinkValue"=hex(6):${pairs(Buffer.from("\\REGISTRY\\USER\\S-1-5-18\\Software\\Data", "utf16le"))}`,
    key("Broken"),
    '"Overwritten"="lost"',
    key("Erased"),
  ]);
  const large = Buffer.alloc(LARGE_SIZE);
  large.write("THE END", LARGE_SIZE - 7);
  writeFileSync(join(folder, "large"), large);
  hivefs(
    "set",
    "-p",
    "--clock",
    "2020-01-01T00:00:00Z",
    "--type",
    "binary",
    "--file",
    join(folder, "large"),
    older,
    "/Large/Blob",
  );
  apply(older, "2024-06-01T00:00:00Z", [
    key("Software\\Data"),
    '"Late"="written last"',
    "[-HKEY_CURRENT_USER\\Erased]",
  ]);
  copyFileSync(older, newer);
  apply(newer, "2024-07-01T00:00:00Z", [
    key("Software\\Data"),
    '"Late"="written LAST"',
    key("Added"),
    `[-HKEY_CURRENT_USER\\Hostile\\${MARKUP}]`,
  ]);
  for (const hive of [older, newer]) {
    // A key's flags lie 74 bytes before its name, and a value's signature 20.
    const bytes = readFileSync(hive);
    bytes[bytes.indexOf("Shortcut") - 74] |= 0x10;
    bytes.write("xx", bytes.indexOf("Overwritten") - 20);
    writeFileSync(hive, bytes);
  }
  return { older, newer };
}
