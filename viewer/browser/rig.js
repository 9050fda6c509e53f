/** Starts the real command and a real browser. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const project = fileURLToPath(new URL("../..", import.meta.url));
const command = process.env.HIVEFS_COMMAND ?? join(project, "hivefs");

export const chromiumPath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);

export const hivefs = (...args) => execFileSync(command, args, { encoding: "utf8", maxBuffer: 1 << 28 });

export const launchBrowser = () =>
  chromium.launch({
    executablePath: chromiumPath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });

/** Runs `hivefs browse`, and gives its address. */
export async function startViewer(args, env = {}) {
  const child = spawn(command, ["browse", "--no-open", "--quiet", ...args], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  const [url] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  if (typeof url !== "string") {
    throw new Error(`hivefs browse ended with the status ${url}`);
  }
  return { url, pid: child.pid, stop: () => child.kill() && ended };
}
