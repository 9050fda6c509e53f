import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { HOSTILE_NAMES, LARGE_SIZE, MARKUP, makeHives } from "./fixtures.js";
import { hivefs, launchBrowser, startViewer } from "./rig.js";
import {
  assertAccessible,
  corpus,
  press,
  sees,
  treeItem,
  visit,
  withoutBrowser,
  withoutCorpus,
} from "./session.js";

describe("the viewer", { skip: withoutBrowser }, () => {
  let folder, hives, browser, viewer;
  const open = (test, fragment, refusals) => visit(test, browser, viewer.url + fragment, refusals);

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), "hivefs"));
    hives = makeHives(folder);
    browser = await launchBrowser();
    viewer = await startViewer(["--deleted", "--compare", hives.newer, hives.older]);
  });
  after(async () => {
    await viewer?.stop();
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  it("shows hostile names as text, each at a URL of its own", async (test) => {
    const page = await open(test, "#browse?path=/Hostile");
    await treeItem(page, "Hostile").dblclick();
    await sees(page, "[role=treeitem]", "gnpU+202Eexe");
    await sees(page, "[role=treeitem]", "RunSP");
    for (let index = 0; index < HOSTILE_NAMES.length; index++) {
      await page.locator(`[aria-level="3"][aria-posinset="${index + 1}"]`).click();
      const name = await page.locator('[role=treeitem][aria-selected="true"]').innerText();
      await page.locator(".table .rows .row", { hasText: name }).click();
      await sees(page, ".heading h3", name);
      await page.reload();
      await sees(page, ".heading h3", name);
    }
    await page.goto(`${viewer.url}#browse?path=${encodeURIComponent(`/Hostile/${MARKUP}/${MARKUP}`)}`);
    await sees(page, ".decoded", MARKUP);
    await assertAccessible(page);
  });

  it("marks deleted, damaged and linked keys in words", async (test) => {
    const page = await open(test, "");
    await treeItem(page, "Erased deleted").waitFor();
    await treeItem(page, "Broken damaged").click();
    await sees(page, ".notice", "damage at offset");
    await assertAccessible(page);
    await treeItem(page, "Shortcut link").click();
    await page.locator(".notice").getByRole("link", { name: "/Software/Data" }).click();
    await sees(page, ".table", "Record");
  });

  it("takes a pasted path, goes back, and explains a wrong one", async (test) => {
    const page = await open(test, "", 1);
    await page.getByRole("link", { name: "Run", exact: true }).click();
    await sees(page, ".table", "updater.exe");
    await page.getByLabel("Path", { exact: true }).fill("Computer\\HKEY_CURRENT_USER\\software\\data");
    await press(page, "Enter");
    await sees(page, ".table", "Record");
    await page.getByRole("button", { name: "Copy path" }).click();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "/Software/Data");
    await page.getByRole("button", { name: "Name" }).click();
    await sees(page, ".table .rows", /^b9.*b10.*Late.*Record/);
    await page.goBack();
    await sees(page, '[role=treeitem][aria-selected="true"]', "Run");
    await page.getByLabel("Path", { exact: true }).fill("/Nowhere");
    await press(page, "Enter");
    await sees(page, "[role=alert]", "Nowhere");
    await assertAccessible(page);
  });

  it("reads selected bytes as numbers, a time, a GUID, a SID and text", async (test) => {
    const page = await open(test, "#browse?path=/Software/Data/Record");
    const byte = (at) => page.locator(`.digits [data-at="${at}"]`);
    await sees(page, ".readings", "FILETIME2024-01-31 12:04:57.9438592 UTC");
    await byte(8).click();
    await sees(page, ".readings", "GUID{00112233-4455-6677-8899-aabbccddeeff}");
    await byte(24).dragTo(byte(39));
    await sees(page, ".readings", /16 bytes at 0x18.*SIDS-1-5-32-544/);
    await byte(22).click();
    await press(page, "Shift+ArrowRight");
    await sees(page, ".readings", /16 bits65518 \(-18\)32 bits–.*Windows-1252îÿ/);
  });

  it("downloads a value, and exports a subtree as the command does", async (test) => {
    const page = await open(test, "#browse?path=/Software/Data/b9");
    async function saved(control) {
      const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
      return readFileSync(await download.path());
    }
    assert.deepEqual([...(await saved(page.getByRole("link", { name: "Download" })))], [2, 0, 0, 0]);
    await page.getByRole("button", { name: "Export" }).click();
    await assertAccessible(page);
    const exported = await saved(page.getByRole("button", { name: "JSON Lines" }));
    assert.equal(String(exported), hivefs("export", "-f", "jsonl", hives.older, "/Software/Data"));
    await sees(page, ".toast", "Exported 5 entries");
  });

  it("reaches the end of long lists from the keyboard, and loads little", async (test) => {
    const page = await open(test, "");
    await treeItem(page, "Many").waitFor();
    await press(page, "m");
    await sees(page, ".heading h2", "Many");
    await press(page, "ArrowRight");
    await treeItem(page, "k0000").waitFor();
    await press(page, "End", "ArrowUp", "ArrowUp", "ArrowUp");
    await sees(page, ".heading h2", "k2999");
    assert.ok((await page.getByRole("treeitem").count()) < 60);
    await press(page, "/");
    await page.keyboard.type("/Large/Blob\n");
    await sees(page, ".hex", "00000000");
    for (let tabs = 0; !(await page.locator(".hex:focus").count()); tabs++) {
      assert.ok(tabs < 30);
      await press(page, "Tab");
    }
    await press(page, "End");
    await sees(page, ".hex", "THE END");
    await page
      .locator(".hex")
      .evaluate((list) => list.scrollTo(0, (list.scrollHeight - list.clientHeight) / 2));
    await sees(page, ".hex", (LARGE_SIZE / 2).toString(16).padStart(8, "0"));
    const loaded = await page.evaluate(() =>
      performance.getEntriesByType("resource").reduce((sum, each) => sum + each.decodedBodySize, 0),
    );
    assert.ok(loaded < 500_000, `${loaded} bytes were loaded`);
    await press(page, "?");
    await sees(page, "dialog[open]", "Go back");
    await assertAccessible(page);
  });

  it("gives an overview with all diagnostics", async (test) => {
    const page = await open(test, "#overview");
    await page.getByRole("button", { name: "Read everything" }).click();
    await sees(page, ".card", /Largest values.*Blob/);
    await sees(page, ".card", /damaged record.*\/Broken/);
    await page.getByRole("button", { name: "Compute SHA-256" }).click();
    await sees(page, ".card", /SHA-256 [0-9a-f]{64}/);
    await assertAccessible(page);
  });

  it("highlights hits, opens one and comes back to them", async (test) => {
    const page = await open(test, "#search", 1);
    await sees(page, ".state", "Search names");
    await page.keyboard.type("ONERROR\n");
    await sees(page, ".heading", "Done2 hits");
    assert.deepEqual([...new Set(await page.locator("mark").allInnerTexts())], ["onerror"]);
    await sees(page, ".notice", "Damage was skipped");
    await page.locator(".table .rows .row").last().click();
    await sees(page, ".decoded", MARKUP);
    await page.goBack();
    await page.locator('.table:focus [aria-selected="true"]').waitFor();
    await page.getByRole("button", { name: "More tests" }).click();
    await assertAccessible(page);
    await page.getByLabel("Text in any name or data").fill("");
    await page.getByLabel("Only deleted entries").check();
    await press(page, "Enter");
    await sees(page, ".table", "Eraseddeleted");
    await page.getByLabel("Data holds bytes").fill("zz");
    await press(page, "Enter");
    await sees(page, "[role=alert]", "not pairs of hex digits");
  });

  it("stops a search that is still running", async (test) => {
    const page = await open(test, "#search");
    const network = await page.context().newCDPSession(page);
    await page.getByRole("button", { name: "More tests" }).click();
    await network.send("Network.emulateNetworkConditions", {
      offline: false,
      latency: 0,
      downloadThroughput: 20_000,
      uploadThroughput: -1,
    });
    await page.getByLabel("Key name holds").fill("k");
    await press(page, "Enter");
    await sees(page, ".table", "k0001");
    await page.getByRole("button", { name: "Stop" }).click();
    await sees(page, ".heading", /Stopped\d{1,3} hits/);
  });

  it("lists the keys under a drag over the timeline, and zooms", async (test) => {
    const page = await open(test, "#timeline");
    const plot = await page.locator(".plot").boundingBox();
    await page.mouse.move(plot.x + plot.width / 2, plot.y + 50);
    await page.mouse.down();
    await page.mouse.move(plot.x + plot.width, plot.y + 50);
    await page.mouse.up();
    await sees(page, ".heading h2", /^2 keys/);
    await sees(page, ".table", "2024-06-01 00:00:00.0000000/Software/Data");
    await assertAccessible(page);
    await press(page, "End", "Enter");
    await sees(page, ".caption", "Each bar is 2 hours");
    await sees(page, ".heading", /3,0\d\d lie before this view/);
    await page.locator(".table .rows .row", { hasText: "/Software/Data" }).click();
    await sees(page, ".table", "written last");
  });

  it("walks through the changes between two sources", async (test) => {
    const page = await open(test, "#compare");
    await sees(page, '[role=treeitem][aria-selected="true"]', "Added+ added");
    const next = page.getByRole("button", { name: "Next change" });
    while (!(await page.locator(".heading h2", { hasText: "/Software/Data" }).count())) {
      const tally = await page.locator(".heading h2").first().innerText();
      await next.click();
      await page.getByRole("heading", { name: tally }).waitFor({ state: "detached" });
    }
    await sees(page, "[role=treeitem]", `${MARKUP}− removed`);
    await page.locator(".table .rows .row", { hasText: "~ changedwritten lastwritten LAST" }).click();
    await sees(page, ".digits .differs", "4c");
    await assertAccessible(page);
    await page.getByLabel("Show only changes").check();
    await sees(page, ".table .rows", /^Late/);
    assert.equal(await page.getByRole("treeitem", { name: "Many" }).count(), 0);
    await press(page, "p");
    // The newer hive has the removed key among its deleted records.
    await sees(page, ".heading h2", `/Hostile/${MARKUP}%del`);
    await press(page, "p");
    await sees(page, ".heading h2", /^\/Hostile\/<img.*>$/);
    await page.getByRole("link", { name: "Open in Browse" }).click();
    await sees(page, ".key-details", "older.hive");
  });

  it("steps through the history of a real hive's logs", { skip: withoutCorpus }, async (test) => {
    const dirty = await startViewer([corpus("logs/new-format/NewDirtyHive")]);
    test.after(dirty.stop);
    const page = await visit(test, browser, dirty.url);
    await page.getByRole("link", { name: "logs applied" }).click();
    await page.getByRole("link", { name: "Step through the history" }).click();
    await sees(page, ".key-sides", "Stored hive");
    await page.getByRole("button", { name: "Next step" }).click();
    await sees(page, ".key-sides", "After step 1After step 2");
    await sees(page, "[role=treeitem]", "added");
    await assertAccessible(page);
  });

  it("leads from an entry to its cell, and from a cell to its entry", async (test) => {
    const page = await open(test, `#browse?path=${encodeURIComponent(`/Hostile/${MARKUP}`)}`);
    await page.getByRole("link", { name: /^Cell at/ }).click();
    await sees(page, ".heading h2", "Key at 0x");
    await sees(page, ".owner a", MARKUP);
    await sees(page, ".hex", "nk");
    await assertAccessible(page);
    await press(page, "Home");
    await sees(page, ".heading h2", "File header");
    await page.locator(".strip").click();
    await page.locator(".owner").getByRole("link", { name: "/Large/Blob" }).click();
    await sees(page, ".heading", "12,000,000 bytes");
  });

  it("says when a page or the server is not there", async (test) => {
    const gone = await startViewer([hives.older]);
    test.after(gone.stop);
    const page = await browser.newPage();
    test.after(() => page.close());
    await page.goto(`${gone.url}#constructor`);
    await page.getByRole("link", { name: "Go to the keys" }).click();
    await treeItem(page, "Many").waitFor();
    await gone.stop();
    await treeItem(page, "Many").click();
    await sees(page, "[role=alert]", "does not answer");
  });
});
