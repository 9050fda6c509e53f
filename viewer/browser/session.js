/** A page on a running viewer. Every test fails on a console error, a dialog or a request that leaves the viewer. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { chromiumPath } from "./rig.js";

/** A reason to skip, or false. In CI, nothing may be missing. */
function lacking(isPresent, what) {
  assert.ok(isPresent || !process.env.CI, `${what} is missing`);
  return !isPresent && `needs ${what}`;
}

export const corpus = (path) => join(process.env.HIVEFS_CORPUS ?? "", path);
export const withoutBrowser = lacking(chromiumPath, "chromium");
export const withoutCorpus = lacking(existsSync(corpus("logs")), "the corpus in HIVEFS_CORPUS");

/** `refusals` is how many requests the test makes fail, which Chromium logs as errors. */
export async function visit(test, browser, url, refusals = 0) {
  const context = await browser.newContext({
    viewport: { width: 1400, height: 850 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const page = await context.newPage();
  const problems = [];
  page.setDefaultTimeout(20_000);
  page.on("console", (message) => problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on("dialog", (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on(
    "request",
    (request) => request.url().startsWith(url.split("#")[0]) || problems.push(request.url()),
  );
  test.after(async () => {
    await context.close();
    const refused = problems.filter((problem) => /status of 4\d\d/.test(problem));
    assert.deepEqual(problems, refused);
    assert.equal(refused.length, refusals);
  });
  await page.goto(url);
  return page;
}

/** Waits until something that matches the selector has this text. */
export const sees = (page, selector, text) =>
  page.locator(selector).filter({ hasText: text }).first().waitFor();

export const treeItem = (page, name) => page.getByRole("treeitem", { name, exact: true });

export async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
  }
}

export async function assertAccessible(page) {
  await page.locator(".spinner, .pending").first().waitFor({ state: "detached" });
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const { violations, passes } = await page.evaluate(() => axe.run({ preload: false }));
    assert.ok(passes.length > 5);
    assert.deepEqual(
      violations.flatMap(({ id, nodes }) =>
        nodes
          .slice(0, 3)
          .map((node) => `${colorScheme} ${id}: ${node.html.slice(0, 150)} ${node.failureSummary}`),
      ),
      [],
    );
  }
  assert.equal(await page.locator("main img, main script").count(), 0);
}
