// Uses the page as a reader does. Every test also fails on a console message or a request.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { close, explore, save } from "./browser.js";

/** @import { Page } from "playwright-core" */

after(close);

/**
 * @param {string} name
 * @param {string[]} words What follows `rungs explore`.
 * @param {(page: Page) => Promise<void>} use
 */
function onPage(name, words, use) {
  test(name, async () => {
    const { page, complaints } = await explore(words);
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
const texts = async (page, selector) => (await page.locator(selector).allTextContents()).map((text) => text.trim());

/** @type {(page: Page, pass: string) => Promise<void>} */
const pick = (page, pass) => page.getByRole("button", { name: new RegExp(`^${pass} `) }).click();

/** @type {(page: Page, ...keys: string[]) => Promise<void>} */
const press = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

/**
 * Each frame's routine, and its variables' values.
 * @param {Page} page
 */
function frames(page) {
  return page.locator(".frame").evaluateAll((boxes) =>
    boxes.map((box) => {
      const parts = box.querySelectorAll("h3, .cell:not(.reserved) > :not(.cell-offset)");
      return [...parts].map((part) => part.textContent).join(" ");
    }),
  );
}

const FACTORIAL = ["factorial.epl", "--input", "3"];

onPage("any two rungs stand side by side, with what changed marked", FACTORIAL, async (page) => {
  assert.deepEqual(await texts(page, "#verdict"), ["all 17 rungs agree"]);
  await pick(page, "backpatch");
  assert.deepEqual(await texts(page, '#left .row:has-text("JFALSE") .word'), ["join.1"]);
  assert.deepEqual(await texts(page, '#right .row:has-text("JFALSE") .word'), ["16"]);
  await page.selectOption("#left-rung", "parse");
  await page.selectOption("#right-rung", "typecheck");
  assert.deepEqual(await texts(page, "#added"), ["no change"]);
});

onPage("pointing at a line lights up the same code elsewhere", FACTORIAL, async (page) => {
  await page.locator("#left .row", { hasText: "] * x" }).hover();
  assert.deepEqual(await texts(page, "#source .lit"), ["y := y * x"]);
  assert.deepEqual(await texts(page, "#right .lit .code-text"), ["LOAD(1,1);", "LOAD(2,1);", "MULT;", "STORE(1,1);"]);
  await page.locator("#right .row", { hasText: "SUB" }).hover();
  assert.deepEqual(await texts(page, "#source .lit"), ["x - 1"]);
  assert.deepEqual(await texts(page, "#left .lit .code-text"), ["x[^2:1] := x[^2:1] - 1"]);
  await page.locator("#source .row", { hasText: "y := 1" }).hover();
  assert.deepEqual(await texts(page, "#right .lit .code-text"), ["LIT(1);", "STORE(0,1);"]);
});

onPage("a run goes forward and back, and shows its frames and their links", FACTORIAL, async (page) => {
  for (const pass of ["frame-layout", "backpatch"]) {
    await pick(page, pass);
    await press(page, "2");
    const multiplication = page.locator("#source .row", { hasText: "y * x" });
    await multiplication.dblclick();
    await multiplication.dblclick();
    assert.deepEqual(await frames(page), ["in/out x 2", "main y 3", "F", "F"]);
    assert.deepEqual(await texts(page, ".arrow.static title"), [
      "static link from main to in/out",
      "static link from F to main",
      "static link from F to main",
    ]);
    assert.equal((await texts(page, ".arrow.dynamic title")).at(-1), "dynamic link from F to F");

    await press(page, "Shift+ArrowRight");
    assert.equal((await frames(page))[1], "main y 6");
    await press(page, "ArrowLeft");
    assert.equal((await frames(page))[1], "main y 3");
    await press(page, "End");
    assert.deepEqual(await texts(page, "#output, #ending"), ["the program halts", "6"]);
  }
});

onPage("the display points at the newest frame of each level", ["nested.488"], async (page) => {
  await pick(page, "backpatch");
  await press(page, "2");
  await page.locator("#source .row", { hasText: "total + k" }).dblclick();
  assert.deepEqual(
    (await frames(page)).map((frame) => frame.split(" ")[0]).join(" "),
    "main sum rest sum rest sum add",
  );
  const held = ["display 0 holds main", "display 1 holds sum", "display 2 holds add"];
  assert.deepEqual(await texts(page, ".arrow.display title"), held);
});

onPage("the keyboard alone picks rungs, points, and changes the theme", FACTORIAL, async (page) => {
  await press(page, "ArrowUp", "ArrowUp", "Shift+ArrowUp");
  assert.deepEqual(await texts(page, "#ladder .left .name, #ladder [aria-current] .name"), ["frame-layout", "flatten"]);
  await page.locator("#source").focus();
  await press(page, "ArrowDown", "ArrowDown");
  assert.deepEqual(await texts(page, "#right .lit .code-text"), ["1: var y"]);

  const colour = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await colour();
  await press(page, "t");
  assert.notEqual(await colour(), light);
});

const WRONG = ["minimum.tny", "--textbook", "--input", "2147483647 -1"];

onPage("a failed check opens on the blamed pass and the first output that differs", WRONG, async (page) => {
  assert.deepEqual(await texts(page, "#ladder [aria-current] .name"), ["compare-by-subtraction"]);
  assert.deepEqual(await texts(page, "#blame mark"), ["-1↵", "2147483647↵"]);
  assert.deepEqual(await texts(page, "#right .added .code-text"), ["if a - b < 0 then"]);
  await page.getByRole("button", { name: "Go to the step" }).click();
  assert.deepEqual(await texts(page, "#output .wrong"), ["2147483647"]);
});

const BROKEN = ["euclid.tny", "--input", "4 6", "--insert-after", "flatten=echo '<b>no</b>'"];

onPage("a pass that gives no program is blamed in every view", BROKEN, async (page) => {
  assert.match(await page.innerText("#blame"), /external is wrong/);
  assert.deepEqual(await texts(page, "#right"), ["external gave no program."]);
  await press(page, "2");
  assert.match(await page.innerText("#cut"), /no run to step through/);
  await press(page, "3");
  assert.equal(await page.locator(".block").count(), 3);
});

onPage(
  "-O has both graphs, and every rung can be seen in every view",
  ["euclid.tny", "-O", "--input", "4 6"],
  async (page) => {
    await press(page, "3");
    assert.deepEqual(await texts(page, ".block .label, #graph .arrow text"), [
      "yes",
      "no",
      "start.1:",
      "loop.1:",
      "done.1:",
    ]);
    await press(page, "g");
    assert.deepEqual((await texts(page, ".drawing .temp")).slice(0, 3), ["%a$r1", "%b$r2", "%rest$r3"]);

    await press(page, "g");
    await pick(page, "parse");
    for (let rung = await page.locator("#ladder button").count(); rung > 0; rung--) {
      await press(page, "1", "3", "2", "End");
      assert.deepEqual(await texts(page, "#output"), ["2"]);
      await press(page, "ArrowDown");
    }
  },
);

save("long.tny", `${"x := x + 1;\n".repeat(1500)}write x`);

onPage(
  "a long program scrolls to its end, and its run is cut",
  ["long.tny", "--record-steps", "1000"],
  async (page) => {
    await page.locator("#right").hover();
    await page.mouse.wheel(0, 1e6);
    await page.locator("#right .row", { hasText: "HALT" }).waitFor();
    await pick(page, "parse");
    await press(page, "2", "End", "ArrowLeft");
    assert.match(await page.innerText("#cut"), /cut: the page holds its first 1,000 steps/);
    assert.deepEqual(await frames(page), ["main x 998"]);
  },
);

const MARKUP = "</script><!--<img src=x onerror=alert(1)>'&amp;";
const NAME = '<img src=x>"&lt;.488';
save(NAME, `{ put "${MARKUP}" } % \u2028𝑥`);

onPage("a program's text, name and output stay text", [NAME], async (page) => {
  assert.deepEqual(await texts(page, "h1, #source .code-text"), [NAME, `{ put "${MARKUP}" } % \u2028𝑥`]);
  await press(page, "2", "End");
  assert.deepEqual(await texts(page, "#output"), [MARKUP]);
  await press(page, "3");
  assert.ok((await page.innerText(".block")).includes(MARKUP));
  assert.equal(await page.locator("img").count(), 0);
});

test("the page may make no request", async () => {
  const { page } = await explore(FACTORIAL);
  const violated = await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
        fetch("data:,").then(resolve, () => {});
      }),
  );
  assert.equal(violated, "connect-src");
});
