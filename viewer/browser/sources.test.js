/** Sources other than one sound hive, and windows other than a wide one. */
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, before, describe, it } from "node:test";
import { hivefs, launchBrowser, startViewer } from "./rig.js";
import { corpus, sees, treeItem, visit, withoutBrowser, withoutCorpus } from "./session.js";

describe("the viewer on other sources", { skip: withoutBrowser || withoutCorpus }, () => {
  let folder, browser;
  before(async () => {
    folder = mkdtempSync(join(tmpdir(), "hivefs"));
    browser = await launchBrowser();
  });
  after(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  async function open(test, args, fragment, refusals) {
    const viewer = await startViewer(args);
    test.after(viewer.stop);
    return visit(test, browser, viewer.url + fragment, refusals);
  }

  function copied(name, path) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    copyFileSync(corpus(name), file);
    return file;
  }

  it("warns of a dirty hive that a collection opens late", async (test) => {
    copied("hives/BCD", "files/clean");
    copied("logs/new-format/NewDirtyHive", "files/dirty");
    const page = await open(test, [join(folder, "files")], "#browse?path=/clean");
    await sees(page, ".heading h2", "clean");
    await treeItem(page, "dirty").click();
    await sees(page, ".top-bar", "a hive is dirty");
  });

  it("shows no other key under a wrong address, and no link to a map that is not there", async (test) => {
    const page = await open(test, [corpus("win9x/USER.DAT")], "#browse?path=/Software", 1);
    await sees(page, ".key-details", "RecordAt 0x");
    await page.getByLabel("Path", { exact: true }).fill(".DEFAULT\\Nowhere");
    await page.keyboard.press("Enter");
    await sees(page, "[role=alert]", "Nowhere");
    assert.equal(await page.locator(".key-details").count(), 0);
    assert.equal(await page.getByRole("button", { name: "Export" }).count(), 0);
    await page.getByRole("button", { name: "Go up" }).click();
    await sees(page, ".heading h2", ".DEFAULT");
  });

  it("tells sides of one name apart, and a recovered value from an added one", async (test) => {
    const [older, newer] = ["monday", "friday"].map((day) => join(folder, day, "hive"));
    mkdirSync(dirname(older));
    mkdirSync(dirname(newer));
    hivefs("create", older);
    hivefs("set", "-p", older, "/Key/Kept", "1");
    hivefs("set", older, "/Key/Gone", "2");
    copyFileSync(older, newer);
    hivefs("rm", newer, "/Key/Gone");
    const page = await open(test, ["--deleted", "--compare", newer, older], "#compare");
    await sees(page, ".table .head", "Changemonday/hivefriday/hive");
    await page.locator(".table .rows .row", { hasText: "absentdeleted" }).click();
    await sees(page, ".side-title", "deleted");
  });

  it("keeps every control within the narrowest window", async (test) => {
    const page = await open(test, [corpus("logs/usrclass/UsrClass.dat")], "");
    await page.setViewportSize({ width: 720, height: 600 });
    for (const [fragment, text] of [
      ["#compare?step=7", "Changed key"],
      ["#map?at=5000", "bytes"],
      ["#browse?path=/*/shellex/ContextMenuHandlers/%20FileSyncEx/@", "Download"],
    ]) {
      await page.goto(page.url().split("#")[0] + fragment);
      await sees(page, ".heading", text);
      const cutOff = await page
        .locator(".toolbar, .heading")
        .evaluateAll((bars) =>
          bars.filter((bar) => bar.scrollWidth > bar.clientWidth).map((bar) => bar.textContent),
        );
      assert.deepEqual(cutOff, []);
    }
  });
});
