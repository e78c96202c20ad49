// Remakes the book's pictures of the page.

import { join } from "node:path";
import { close, explore, repository } from "./browser.js";

/** @type {(name: string) => string} */
const picture = (name) => join(repository, "book/src/pictures", name);

const { page: stepping } = await explore(["factorial.epl", "--input", "4"], { at: "view=step&rung=backpatch&step=45" });
await stepping.setViewportSize({ width: 1366, height: 768 });
await stepping.screenshot({ path: picture("explore-step.png") });

const { page: comparing } = await explore(["minimum.tny", "--textbook", "--input", "2147483647 -1"]);
await comparing.setViewportSize({ width: 1366, height: 500 });
await comparing.screenshot({ path: picture("explore-blame.png") });

await close();
