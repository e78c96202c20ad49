// Writes pages with the `rungs` that has been built, and opens them in headless Chromium.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @import { Browser } from "playwright-core" */

export const repository = resolve(import.meta.dirname, "../..");
const binaries = resolve(repository, process.env.CARGO_TARGET_DIR ?? "target", "debug");

const folder = mkdtempSync(join(tmpdir(), "rungs-explore-"));
cpSync(join(repository, "examples/programs"), folder, { recursive: true });
cpSync(join(import.meta.dirname, "programs"), folder, { recursive: true });

/** @param {string} program */
export function onPath(program) {
  const directories = (process.env.PATH ?? "").split(delimiter);
  const found = directories.map((directory) => join(directory, program)).find(existsSync);
  if (!found) throw new Error(`there is no \`${program}\` on the PATH`);
  return found;
}

/** @type {Browser | undefined} */
let browser;

const SCREENS = {
  laptop: { viewport: { width: 1280, height: 720 } },
  tablet: { viewport: { width: 820, height: 1100 }, hasTouch: true, isMobile: true },
  phone: { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true },
};

/**
 * `at` is the part of the address after the `#`.
 * @typedef {{at?: string, screen?: keyof typeof SCREENS}} Options
 */

/**
 * Saves a program beside the examples.
 * @param {string} file
 * @param {string} text
 */
export function save(file, text) {
  writeFileSync(join(folder, file), text);
}

/** @type {Map<string, string>} */
const written = new Map();

/**
 * Runs `rungs explore`, once for the same words, and gives the file of its page.
 * @param {string[]} words
 */
export function write(words) {
  const key = JSON.stringify(words);
  const file = written.get(key) ?? join(folder, `${written.size}.html`);
  if (written.has(key)) return file;
  const ran = spawnSync(join(binaries, "rungs"), ["explore", "-o", file, ...words], { cwd: folder, encoding: "utf8" });
  if (!existsSync(file)) throw ran.error ?? new Error(ran.stderr);
  written.set(key, file);
  return file;
}

/**
 * Opens a program's page. `complaints` gathers each error or warning of the page, and each request
 * but that for the page itself.
 * @param {string[]} words What follows `rungs explore`.
 * @param {Options} [options]
 */
export async function explore(words, { at = "", screen = "laptop" } = {}) {
  browser ??= await chromium.launch({ executablePath: onPath("chromium"), args: ["--disable-gpu", "--disable-quic"] });
  const [file, page] = [write(words), await browser.newPage(SCREENS[screen])];
  const address = pathToFileURL(file).href;
  /** @type {string[]} */
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.stack || error.message));
  page.on("request", (request) => request.url().split("#")[0] === address || complaints.push(request.url()));
  await page.goto(`${address}#${at}`);
  return { page, complaints };
}

export async function close() {
  await browser?.close();
  rmSync(folder, { recursive: true });
}
