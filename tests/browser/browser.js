// Writes pages with the `rungs` that has been built, and opens them in headless Chromium.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const repository = resolve(import.meta.dirname, "../..");
const binaries = resolve(repository, process.env.CARGO_TARGET_DIR ?? "target", "debug");

const folder = mkdtempSync(join(tmpdir(), "rungs-explore-"));
cpSync(join(repository, "examples/programs"), folder, { recursive: true });
cpSync(join(import.meta.dirname, "programs"), folder, { recursive: true });

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .map((directory) => join(directory, "chromium"))
  .find(existsSync);
if (!executablePath) throw new Error("there is no `chromium` on the PATH");
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });

/**
 * Saves a program beside the examples.
 * @param {string} file
 * @param {string} text
 */
export function save(file, text) {
  writeFileSync(join(folder, file), text);
}

let pages = 0;

/**
 * Runs `rungs explore`, and opens its page on a laptop's screen. `complaints` gathers each error
 * or warning of the page, and each request but that for the page itself.
 * @param {string[]} words
 * @param {{at?: string, colorScheme?: "light" | "dark"}} [options] `at` is the part of the address after the `#`.
 */
export async function explore(words, { at = "", colorScheme = "light" } = {}) {
  const file = join(folder, `${pages++}.html`);
  const ran = spawnSync(join(binaries, "rungs"), ["explore", "-o", file, ...words], { cwd: folder, encoding: "utf8" });
  if (!existsSync(file)) throw ran.error ?? new Error(ran.stderr);

  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, colorScheme });
  const address = pathToFileURL(file).href;
  /** @type {string[]} */
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.stack || error.message));
  page.on("request", (request) => request.url().split("#")[0] === address || complaints.push(request.url()));
  await page.goto(`${address}#${at}`);
  return { page, complaints, status: ran.status };
}

export async function close() {
  await browser.close();
  rmSync(folder, { recursive: true });
}
