// What a reader does with a page, and sees on it. Every test also fails on a console message or a request.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { close, explore } from "./browser.js";

/** @import { Page } from "playwright-core" */
/** @import { Options } from "./browser.js" */

after(close);

/**
 * @param {string} name
 * @param {string[]} words What follows `rungs explore`.
 * @param {(page: Page) => Promise<void>} use
 * @param {Options} [options]
 */
export function onPage(name, words, use, options) {
  test(name, async () => {
    const { page, complaints } = await explore(words, options);
    page.setDefaultTimeout(10_000);
    try {
      await use(page);
    } finally {
      assert.deepEqual(complaints, []);
      await page.close();
    }
  });
}

/** @type {(page: Page, selector: string) => Promise<string[]>} */
export const texts = async (page, selector) =>
  (await page.locator(selector).allTextContents()).map((text) => text.trim());

/** @type {(page: Page, pass: string) => Promise<void>} */
export const pick = (page, pass) => page.getByRole("button", { name: new RegExp(`^${pass} `) }).click();

/** @type {(page: Page, ...keys: string[]) => Promise<void>} */
export const press = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

/**
 * Each frame's routine, and its variables' values.
 * @param {Page} page
 */
export function frames(page) {
  return page.locator(".frame").evaluateAll((boxes) =>
    boxes.map((box) => {
      const parts = box.querySelectorAll("h3, .cell:not(.reserved) > :not(.cell-offset)");
      return [...parts].map((part) => part.textContent).join(" ");
    }),
  );
}

/**
 * Whether an element is wholly on the screen, with nothing over it or cutting it off. This runs in the page.
 * @param {Element} element
 */
export function seesAll(element) {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  const isAt = (/** @type {number} */ x, /** @type {number} */ y) => element.contains(document.elementFromPoint(x, y));
  return isAt(left + 2, y) && isAt(right - 2, y) && isAt(x, top + 2) && isAt(x, bottom - 2);
}

/** @type {(page: Page, selector: string) => Promise<boolean>} */
export const isInSight = (page, selector) => page.locator(selector).first().evaluate(seesAll);

export const FACTORIAL = ["factorial.epl", "--input", "3"];
export const QUEENS = ["queens.488", "--input", "4", "--record-steps", "300"];
export const BESIDE = ["euclid.tny", "-O", "--beside", "plain", "--input", "84 36"];
