// Draws a frame, or an object of the heap, as a box of cells.

import { arrayBox, changedElements } from "./arrays.js";
import { fill, make } from "./dom.js";

/** @import { Cell, Frame } from "./replay.js" */

const MOST_CELLS = 200;

/**
 * @param {Frame} frame
 * @param {Frame | undefined} earlier What stood in its place one step before.
 * @param {string} key What tells it from all others, from one step to the next.
 */
export function frameBox({ routine, cells }, earlier, key) {
  const boxes = cells.flatMap((cell, index) => {
    const old = earlier?.routine === routine ? earlier.cells[index] : cell;
    const { name, elements } = cell;
    const isChanged = elements ? changedElements(elements, old?.elements).length > 0 : old?.value !== cell.value;
    if (index >= MOST_CELLS && !isChanged) return [];
    const box = elements ? arrayBox(name, elements, old?.elements, `${key} ${index}`) : cellBox(cell, isChanged);
    if (cell.offset !== null) box.append(make("span", "cell-offset", `${cell.offset}:`));
    return [box];
  });
  if (boxes.length < cells.length) boxes.push(make("div", "cell gap", `${cells.length - boxes.length} more`));
  return make("section", "frame", make("h3", "", routine), fill(make("div", "cells"), boxes));
}

/**
 * @param {Cell} cell
 * @param {boolean} isChanged
 */
function cellBox({ name, value }, isChanged) {
  const link = name.match(/^(static|dynamic) link$/)?.[1] ?? "";
  const box = make("div", `cell ${link}`, make("span", "cell-name", name), make("span", "cell-value", value));
  // A variable has a value, and no space in its name. Words in place of a value say why there is none.
  box.classList.toggle("reserved", name.includes(" ") || value === "");
  box.classList.toggle("absent", /^[a-z]+ /.test(value));
  box.classList.toggle("changed", isChanged);
  box.dataset.says = `${name} = ${value}`;
  return box;
}
