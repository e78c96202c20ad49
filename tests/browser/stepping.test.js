// The Step view shows what is so, and keeps the reader's place.

import assert from "node:assert/strict";
import { save } from "./browser.js";
import { FACTORIAL, frames, isInSight, onPage, pick, press, QUEENS, texts } from "./reader.js";

/** @import { Page } from "playwright-core" */

/** @type {(page: Page, line: string, times?: number) => Promise<void>} */
const runTo = async (page, line, times = 1) => {
  for (let time = 0; time < times; time++) await page.locator("#source .row", { hasText: line }).dblclick();
};

/** @type {(page: Page) => Promise<number>} */
const scrollOfFrames = (page) => page.locator("#frames").evaluate((area) => area.scrollTop);

onPage(
  "the element that changes is marked, under its subscript",
  QUEENS,
  async (page) => {
    await runTo(page, "falling[row - at] := used", 2);
    await press(page, "ArrowRight");
    assert.deepEqual(await texts(page, "#change, #frames .changed > *"), ["falling[-1] = 1", "-1", "1"]);
    await page.locator("#change button").click();
    assert.ok(await isInSight(page, "#frames .changed"));
  },
  { at: "view=step&rung=parse" },
);

save(
  "arrays.488",
  "{ var big[-5..999], grid[3, 0..4] : integer\n big[700] := 7\n grid[2, 3] := 8\n big[40] := 9\n put 1 }",
);

onPage(
  "any element of a long array can be asked for, on any rung",
  ["arrays.488", "--target", "am"],
  async (page) => {
    await runTo(page, "grid[2, 3] :=");
    assert.deepEqual(await texts(page, "#frames .changed > *"), ["700", "7"]);
    await runTo(page, "big[40] :=");
    assert.deepEqual(await texts(page, "#change"), ["grid[2,3] = 8"]);
    await page.getByLabel("A subscript of big").pressSequentially("231");
    assert.deepEqual(await texts(page, ".asked > *"), ["231", "0"]);
    await runTo(page, "put 1");
    assert.deepEqual(await texts(page, ".asked > *, #frames .changed > *"), ["231", "0", "40", "9"]);
  },
  { at: "view=step&rung=backpatch" },
);

save("late.tny", "read n;\nrepeat s := s + 1000 / n;\nn := n - 1\nuntil n < 0 - 5");

onPage(
  "a late trap is named on opening, and can be stepped up to",
  ["late.tny", "--input", "1000", "--record-steps", "200"],
  async (page) => {
    assert.match(await page.innerText("#blame"), /At line 2, the program traps divide/);
    assert.deepEqual(await texts(page, ".trapped"), ["1000 / n"]);
    await page.getByRole("button", { name: "Go to the step" }).click();
    assert.deepEqual(await texts(page, "#running .current, #state dd:nth-of-type(2)"), ["DIV  0,1,0", "DIV  0,1,0"]);
    await press(page, ...Array(6).fill("Shift+ArrowLeft"));
    const before = await frames(page);
    assert.match(before[0], /^main n 2 /);
    await pick(page, "parse");
    assert.deepEqual(await frames(page), before);
  },
);

onPage(
  "am has no main frame before that is called, nor after it returns",
  FACTORIAL,
  async (page) => {
    assert.deepEqual(await frames(page), ["in/out x 3"]);
    await press(page, "ArrowRight");
    assert.deepEqual(await frames(page), ["in/out x 3", "main y 0"]);
    await press(page, "End", "ArrowLeft");
    assert.deepEqual(await frames(page), ["in/out x 6"]);
  },
  { at: "view=step&rung=backpatch" },
);

onPage(
  "tm's last HALT is in no line of the source",
  ["minimum.tny", "--input", "1 2"],
  async (page) => {
    for (const key of ["End", "ArrowLeft"]) {
      await press(page, key);
      const [line, pc, instruction] = await texts(page, "#running .current, #state dd");
      assert.deepEqual([line.split(/:\s+/), await texts(page, "#source .current")], [[pc, "HALT  0,0,0"], []]);
      assert.equal(instruction, "HALT  0,0,0");
    }
  },
  { at: "view=step&rung=backpatch" },
);

onPage(
  "every rung opens at the same moment of the program",
  ["nested.488", "--target", "tm"],
  async (page) => {
    await runTo(page, "total + k", 2);
    const seen = async () => [
      await texts(page, "#source .current, #notice"),
      await texts(page, ".frame h3, .frame .cell:has-text('total') .cell-value"),
    ];
    const [first, step] = [await seen(), await texts(page, "#progress")];
    for (let rung = await page.locator("#ladder button").count(); rung > 1; rung--) {
      await press(page, "ArrowUp");
      assert.deepEqual(await seen(), first, String(await texts(page, "#running-title")));
    }
    await pick(page, "backpatch");
    assert.deepEqual(await texts(page, "#progress"), step);
  },
  { at: "view=step&rung=backpatch" },
);

onPage(
  "a loop stays in its round, though the rungs test and declare in their own ways",
  ["euclid.tny", "--input", "84 36"],
  async (page) => {
    for (let step = 3; step < 15; step++) {
      await pick(page, "parse");
      await page.locator("#slider").fill(String(step));
      const values = await frames(page);
      for (const pass of ["lower-repeat", "backpatch"]) {
        await pick(page, pass);
        assert.deepEqual(await frames(page), values, `step ${step} on ${pass}`);
      }
    }
  },
  { at: "view=step" },
);

onPage(
  "a rung whose recording ends sooner says so",
  QUEENS,
  async (page) => {
    await pick(page, "backpatch");
    assert.deepEqual(await texts(page, "#progress"), ["step 300 of 300"]);
    assert.match(await page.innerText("#notice"), /does not hold that moment/);
  },
  { at: "view=step&rung=parse&step=200" },
);

onPage(
  "Frames follows the newest frame, until the reader scrolls away",
  QUEENS,
  async (page) => {
    for (let step = 0; step < 12; step++) {
      await press(page, "ArrowRight");
      assert.ok(await isInSight(page, ".frame.newest"), `step ${step}`);
    }
    assert.ok((await scrollOfFrames(page)) > 60);
    await page.locator("#frames").evaluate((area) => area.scrollTo(0, 20));
    await press(page, "ArrowRight", "ArrowRight");
    assert.equal(await scrollOfFrames(page), 20);
  },
  { at: "view=step&rung=frame-layout&step=90" },
);

onPage("the address follows a run that is playing", FACTORIAL, async (page) => {
  await press(page, "2", "p");
  await page.waitForURL(/step=[2-9]$/);
  assert.deepEqual(await texts(page, "#play"), ["Pause"]);
});

onPage(
  "a collection moves what the root leads to, and the page shows both stacks and the heap",
  ["collect.rkt", "--heap", "64"],
  async (page) => {
    const titles = (/** @type {string} */ area) => texts(page, `${area} h3`);
    const reached = async () => {
      await page.locator("#heap .frame", { hasText: "root stack" }).getByRole("button").click();
      const [title, field] = await texts(page, "#heap .asked h3, #heap .asked .cell:last-child .cell-value");
      assert.equal(field, "19");
      assert.ok(await isInSight(page, "#heap .asked h3"));
      return title;
    };
    await runTo(page, "(vector n n n)");
    assert.deepEqual(await titles("#frames"), ["_start", "main", "litter.1"]);
    assert.ok((await frames(page)).includes("root stack  #1"));
    const before = await reached();

    await runTo(page, "(vector-ref pair 1)");
    assert.deepEqual(await titles("#frames"), ["_start", "main"]);
    assert.equal((await titles("#heap")).filter((title) => title.includes("tuple")).length, 2);
    assert.notEqual(await reached(), before);
  },
  { at: "view=step&rung=link" },
);
