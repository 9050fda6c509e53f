/** The viewer's speed, in a real browser. `benchmarks/run viewer` makes the 150 MB hive and starts this. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hivefs, launchBrowser, startViewer } from "./rig.js";

const work = process.env.HIVEFS_WORK;
const large = join(work, "150MB");
const HEAP = { HIVEFS_OPTS: "-Xmx256m" };
const browser = await launchBrowser();

function report(what, times) {
  const sorted = times.toSorted((one, other) => one - other).map(Math.round);
  const at = (share) => sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
  console.log(
    `${what}: median ${at(0.5)} ms, 95% within ${at(0.95)} ms, slowest ${at(1)} ms, of ${times.length}`,
  );
}

/** Runs in the page: acts, and waits until a frame has been drawn that has all rows and this element. */
async function timeInPage({ action, argument, selector, text }) {
  const frame = () => new Promise(requestAnimationFrame);
  const start = performance.now();
  if (action === "go") {
    location.hash = argument;
  } else if (action === "click") {
    const row = document.querySelectorAll(".tree .row")[argument];
    text = row.querySelector(".name").textContent;
    row.click();
    row.querySelector(".twisty").click();
  } else if (action === "scroll") {
    const list = document.querySelector(selector);
    list.scrollTop = argument * list.scrollHeight;
    await frame();
  }
  const isThere = () =>
    [...document.querySelectorAll(selector)].some((each) => each.textContent.includes(text ?? "")) &&
    !document.querySelector(".pending, .spinner, [aria-busy=true], .digits:empty, .boxes:empty");
  while (!isThere()) {
    const failure = document.querySelector("[role=alert]");
    if (failure || performance.now() - start > 60_000) {
      throw new Error(failure?.textContent ?? `no ${selector} with ${text}`);
    }
    await frame();
  }
  await frame();
  return performance.now() - start;
}

async function withViewer(args, use) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
  const start = performance.now();
  const viewer = await startViewer(args, HEAP);
  try {
    await page.goto(viewer.url, { waitUntil: "commit" });
    await page.waitForFunction(() => document.querySelector('.tree [aria-level="2"]:not(.pending)'));
    const time = (step) => page.evaluate(timeInPage, step);
    const resident = () =>
      `${Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${viewer.pid}/status`, "utf8"))[1] / 1000)} MB`;
    return await use({ page, time, resident, started: performance.now() - start });
  } finally {
    await page.close();
    await viewer.stop();
  }
}

async function scroll(what, selector, { page, time }) {
  await page.evaluate(() => performance.clearResourceTimings());
  const times = [];
  for (let jump = 1; jump <= 40; jump++) {
    times.push(await time({ action: "scroll", selector, argument: (jump * 0.618) % 1 }));
  }
  const bytes = await page.evaluate(() =>
    performance.getEntriesByType("resource").reduce((sum, each) => sum + each.decodedBodySize, 0),
  );
  report(`${what}, a jump of the scroll bar (${(bytes / 1e6).toFixed(1)} MB fetched in all)`, times);
}

function extremeHive() {
  const hive = join(work, "extreme");
  if (!existsSync(hive)) {
    const keys = Array.from({ length: 80_000 }, (_, number) => `[HKEY_CURRENT_USER\\Many\\key${number}]`);
    writeFileSync(`${hive}.reg`, ["Windows Registry Editor Version 5.00", ...keys, ""].join("\n"));
    writeFileSync(`${hive}.bin`, readFileSync(large).subarray(0, 100_000_000));
    hivefs("create", hive);
    hivefs("import", "--prefix", "HKEY_CURRENT_USER", hive, `${hive}.reg`);
    hivefs("set", "-p", "--type", "binary", "--file", `${hive}.bin`, hive, "/Large/Blob");
  }
  return hive;
}

const extreme = extremeHive();
const starts = [];
for (let turn = 0; turn < 7; turn++) {
  starts.push(await withViewer([large], ({ started }) => started));
}
report("from the command's start to the first keys", starts);

await withViewer([large], async (session) => {
  const { page, time, resident } = session;
  const clicks = [];
  for (let turn = 1; turn <= 100; turn++) {
    await time({ action: "scroll", selector: ".tree", argument: (turn * 0.618) % 1 });
    const closed = await page.$$eval(".tree .row", (rows) =>
      rows.flatMap((row, index) =>
        row.ariaExpanded !== "true" && row.ariaSelected !== "true" ? [index] : [],
      ),
    );
    clicks.push(
      await time({ action: "click", argument: closed[(turn * 7) % closed.length], selector: ".heading h2" }),
    );
  }
  report("a key opens, with its subkeys and values", clicks);
  for (const [what, fragment, selector, text] of [
    ["a search of all names and data", "search?any=powershell", ".heading h2", "Done"],
    ["the timeline", "timeline", ".bar"],
    ["the map", "map", ".cell.key"],
  ]) {
    console.log(
      `${what}: ${Math.round(await time({ action: "go", argument: fragment, selector, text }))} ms`,
    );
  }
  await scroll("the map", ".cells", session);
  console.log(`the process, at most: ${resident()}`);
});

await withViewer([extreme], async (session) => {
  const open = async (path, selector, text) =>
    Math.round(await session.time({ action: "go", argument: `browse?path=${path}`, selector, text }));
  console.log(`a key with 80,000 subkeys opens: ${await open("/Many/key40000", ".tree", "key40001")} ms`);
  await scroll("80,000 subkeys", ".tree", session);
  console.log(`a 100 MB value opens: ${await open("/Large/Blob", ".digits")} ms`);
  await scroll("the 100 MB value", ".hex", session);
  console.log(`the process, at most: ${session.resident()}`);
});
await browser.close();
