// Draws the objects of the heap. An object's title starts with its number, such as `#3`, and a cell
// that refers to it has that for its value.

import { frameBox } from "./cells.js";
import { bringIntoView, button, byId, counted, fill, make } from "./dom.js";

/** @import { State } from "./replay.js" */

/** A large heap shows its last objects, and any that has just changed or been asked for. */
const MOST_OBJECTS = 100;

const heapArea = byId("heap");

/** Draws the heap again, with the object of this number lit and in view. */
let showObject = (/** @type {string} */ _number) => {};

/**
 * @param {State} state
 * @param {State} earlier
 */
export function showHeap({ objects }, earlier) {
  const before = new Map(earlier.objects.map((object) => [object.routine, object]));
  const isChanged = objects.map((object) => JSON.stringify(object) !== JSON.stringify(before.get(object.routine)));
  showObject = (number) => {
    const isAsked = objects.map(({ routine }) => routine.split(" ")[0] === number);
    const boxes = objects.flatMap((object, index) => {
      if (index < objects.length - MOST_OBJECTS && !isChanged[index] && !isAsked[index]) return [];
      const box = frameBox(object, before.get(object.routine), object.routine);
      box.classList.toggle("new", !before.has(object.routine));
      box.classList.toggle("asked", isAsked[index]);
      return [box];
    });
    const { scrollTop } = heapArea;
    const hidden = objects.length - boxes.length;
    fill(heapArea, [hidden > 0 ? make("p", "gap", `⋮ ${counted(hidden, "object")}`) : "", ...boxes]);
    linkObjects(heapArea);
    heapArea.scrollTop = scrollTop;
    const news = heapArea.querySelector(".frame.asked") ?? heapArea.querySelector(".new, .changed");
    if (news) bringIntoView(heapArea, news);
  };
  byId("heap-panel").hidden = objects.length === 0;
  showObject("");
}

/**
 * Lets each reference in `area` lead to its object.
 * @param {HTMLElement} area
 */
export function linkObjects(area) {
  for (const value of area.querySelectorAll(".cell-value")) {
    const number = value.textContent ?? "";
    if (/^#\d+$/.test(number)) value.replaceChildren(button("reference", () => showObject(number), number));
  }
}
