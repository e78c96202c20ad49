// Uses the page as a reader does.

import assert from "node:assert/strict";
import { test } from "node:test";
import { explore, save } from "./browser.js";
import { BESIDE, FACTORIAL, frames, isInSight, onPage, pick, press, texts } from "./reader.js";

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
    await press(page, "2", "Home");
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
  await page.reload();
  assert.notEqual(await colour(), light);
});

onPage("what is typed in a menu is no shortcut", FACTORIAL, async (page) => {
  await page.locator("#right-rung").focus();
  await page.keyboard.type("ty");
  assert.deepEqual(await texts(page, "#ladder [aria-current] .name"), ["typecheck"]);
  assert.equal(await page.evaluate(() => document.documentElement.style.colorScheme), "");
});

onPage("the symbol table is the lecture's", ["symbols.epl", "--input", "1"], async (page) => {
  await press(page, "4");
  const rows = await page.locator("tbody tr").allInnerTexts();
  assert.deepEqual(
    rows.map((row) => row.trim().replace(/\s+/g, " ")),
    [
      ["in/out declares", "x var 0 1"],
      ["main declares", "c const 1 value 7", "y var 1 1", "P proc 1 address 3, size 2"],
      ["P declares", "d const 2 value 1", "u var 2 1", "v var 2 2"],
    ].flat(),
  );
});

onPage("a second chain stands beside the first, pass by pass", BESIDE, async (page) => {
  const compared = () => texts(page, "h2 select :checked");
  assert.deepEqual(await compared(), ["plain: select", "optimising: select"]);
  assert.deepEqual(
    (await texts(page, ".cost")).map((cost) => /^\d+ instructions, \d+ steps$/.test(cost)),
    [true, true],
  );
  await page.locator("#source .row", { hasText: "write a" }).hover();
  assert.deepEqual(await texts(page, ":is(#left, #right) .lit .keyword"), ["LD", "OUT", "OUT"]);
  await press(page, "ArrowDown");
  assert.deepEqual(await compared(), ["plain: select", "optimising: peephole"]);
  await press(page, "b");
  assert.deepEqual(await compared(), ["optimising: select", "optimising: peephole"]);

  await press(page, "2");
  await page.locator("#source .row", { hasText: "write a" }).dblclick();
  await press(page, "c");
  assert.deepEqual(await texts(page, "#route, #source .current .gutter"), ["tiny → tm, plain chain", "8"]);
  await page.waitForURL(/rung=plain.select/);
  await page.reload();
  assert.deepEqual(await frames(page), ["main a 12 b 0 rest 0"]);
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

onPage("the keyboard reaches the interference graph", BESIDE, async (page) => {
  await press(page, "3", "g");
  await page.locator("#overview").focus();
  await press(page, "Tab", "ArrowDown", "ArrowDown");
  assert.match((await page.locator(".temp:focus").getAttribute("aria-label")) ?? "", /^%b \$r2, interferes with .*%a/);
  const lit = await texts(page, "#temporaries .lit");
  assert.ok(lit.length > 0 && lit.every((line) => line.includes("%b")), String(lit));
  assert.ok((await page.locator(".edge.lit").count()) > 0);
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
    await page.locator("#source").focus();
    await press(page, "ArrowDown", "PageDown", "PageDown");
    assert.ok(Number(await texts(page, "#source .pointed .gutter")) > 40);
    assert.ok(await isInSight(page, "#source .pointed .code-text"));
    await pick(page, "parse");
    await press(page, "2", "End", "ArrowLeft");
    assert.match(await page.innerText("#cut"), /cut: the page holds its first 1,000 steps/);
    assert.deepEqual(await frames(page), ["main x 998"]);
    await page.locator("#source .row", { hasText: /^1010x/ }).dblclick();
    assert.match(await page.innerText("#notice"), /not come to that line before its recording ends/);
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
