// Each view once more, in Firefox. Playwright drives only its own build of that, so this uses Puppeteer.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch } from "puppeteer-core";
import { onPath, write } from "./browser.js";
import { BESIDE, FACTORIAL, seesAll } from "./reader.js";

/** @import { Page } from "puppeteer-core" */

const firefox = await launch({ browser: "firefox", executablePath: onPath("firefox-esr") });
after(() => firefox.close());

/** @type {(name: string, words: string[], use: (page: Page) => Promise<void>) => void} */
const onPage = (name, words, use) =>
  test(name, async () => {
    const page = await firefox.newPage();
    /** @type {unknown[]} */
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.setViewport({ width: 1280, height: 720 });
    await page.goto(pathToFileURL(write(words)).href);
    await use(page);
    assert.deepEqual(errors, []);
  });

/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = (page, selector) => page.$$eval(selector, (all) => all.map((each) => each.textContent.trim()));

onPage("Firefox compares, steps, and shows the symbols", FACTORIAL, async (page) => {
  const line = "#source .row:nth-child(5)";
  await page.hover(line);
  assert.deepEqual(await texts(page, "#right .lit .code-text"), ["LOAD(1,1);", "LOAD(2,1);", "MULT;", "STORE(1,1);"]);
  await page.keyboard.press("2");
  await page.click(line, { count: 2 });
  await page.click("#line-forward");
  assert.deepEqual(await texts(page, ".frame h3, #change"), ["y = 3", "in/out", "main", "F"]);
  assert.equal((await texts(page, ".arrow.static")).length, 2);
  await page.keyboard.press("4");
  assert.deepEqual(await texts(page, "td:first-child"), ["x", "y", "F"]);
});

onPage("Firefox draws both graphs, keeps the theme, and has the phone's layout", BESIDE, async (page) => {
  await page.keyboard.type("t3");
  assert.ok(await page.$eval(".block:last-child", seesAll));
  await page.keyboard.press("g");
  assert.deepEqual((await texts(page, ".drawing .temp")).slice(0, 2), ["%a$r1", "%b$r2"]);
  await page.setViewport({ width: 390, height: 700 });
  await page.reload();
  assert.equal(await page.evaluate(() => document.documentElement.style.colorScheme), "dark");
  await page.keyboard.press("2");
  await page.click("#to-end");
  for (const part of ["#forward", "#running .current .code-text"]) assert.ok(await page.$eval(part, seesAll), part);
});
