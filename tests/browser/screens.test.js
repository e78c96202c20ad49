// The page on a phone, a tablet and a small laptop.

import assert from "node:assert/strict";
import { BESIDE, FACTORIAL, frames, isInSight, onPage, press, QUEENS, texts } from "./reader.js";

/** @import { Page } from "playwright-core" */

/**
 * What sticks out of the window, and each note that is clipped or has a backtick.
 * @param {Page} page
 */
function flaws(page) {
  return page.evaluate(() => {
    const all = [
      ...document.querySelectorAll("header *, #heading *, #blame *, #controls *, .panel, h2, h2 *, #cut, #graph-foot"),
    ];
    const isFlawed = (/** @type {Element} */ element) =>
      element.getBoundingClientRect().right > document.documentElement.clientWidth ||
      (!element.matches("h1, select, .panel") &&
        element.clientWidth > 0 &&
        element.scrollWidth > element.clientWidth + 1) ||
      (!element.matches(".panel") && element.textContent?.includes("`"));
    return all
      .filter((element) => element.checkVisibility() && isFlawed(element))
      .map((element) => element.outerHTML.slice(0, 120));
  });
}

const TRAPPING = ["euclid.tny", "-O", "--beside", "plain", "--input", "4 0"];

for (const screen of /** @type {const} */ (["phone", "tablet", "laptop"])) {
  onPage(
    `every view fits a ${screen}, and no note is clipped`,
    TRAPPING,
    async (page) => {
      for (const keys of [["1"], ["3"], ["g"], ["4"], ["2"]]) {
        await press(page, ...keys);
        assert.deepEqual(await flaws(page), [], String(keys));
        assert.ok(await isInSight(page, "#ladder [aria-current]"));
      }
      for (const id of ["#to-start", "#to-end", "#play", "#slider"]) assert.ok(await isInSight(page, id), id);
    },
    { screen },
  );
}

for (const screen of /** @type {const} */ (["phone", "tablet"])) {
  onPage(
    `on a ${screen}, a tap lights the same code, and a second runs there`,
    FACTORIAL,
    async (page) => {
      const line = page.locator("#source .row", { hasText: "y * x" });
      await line.tap();
      assert.deepEqual(await texts(page, "#right .lit .code-text"), [
        "LOAD(1,1);",
        "LOAD(2,1);",
        "MULT;",
        "STORE(1,1);",
      ]);
      assert.ok(await isInSight(page, "#left .lit .code-text"));

      await page.getByRole("button", { name: "Step", exact: true }).tap();
      await line.tap();
      await line.tap();
      await page.getByRole("button", { name: "To the next line" }).tap();
      assert.deepEqual(await frames(page), ["in/out x 3", "main y 3", "F"]);
      for (const part of ["#source .now", "#running .current .code-text", ".newest h3"])
        assert.ok(await isInSight(page, part), part);
    },
    { screen },
  );
}

onPage(
  "a tap lights a temporary's edges",
  BESIDE,
  async (page) => {
    await page.locator(".temp", { hasText: "%b" }).tap();
    assert.ok((await page.locator(".edge.lit, #temporaries .lit").count()) > 2);
  },
  { screen: "phone", at: "view=graphs&graph=interference" },
);

onPage(
  "a large graph can be read, and its overview cuts nothing off",
  QUEENS,
  async (page) => {
    const rowHeight = async () => (await page.locator(".block .row").first().boundingBox())?.height ?? 0;
    assert.ok((await rowHeight()) >= 15 && (await isInSight(page, ".block")) && (await page.isVisible("#graph-more")));
    const overflows = (/** @type {Element[]} */ all) =>
      all.some((it) => it.scrollWidth > it.clientWidth || it.scrollHeight > it.clientHeight);
    assert.equal(await page.locator(".block").evaluateAll(overflows), false);
    await press(page, "f");
    assert.equal(await page.locator("#graph").evaluateAll(overflows), false);
  },
  { at: "view=graphs&rung=flatten" },
);
