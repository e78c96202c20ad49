// Draws an array's elements, each under its subscript. Of a long one it draws a stretch.

import { clamp, fill, make } from "./dom.js";

/** @import { Elements } from "./replay.js" */

const STRETCH = 32;

/**
 * For each long array, where its stretch starts, and the field in which the reader asks for a subscript.
 * @type {Map<string, {start: number, field: HTMLInputElement}>}
 */
const stretchesShown = new Map();

/**
 * @param {Elements} elements
 * @param {Elements | undefined} earlier
 */
export function changedElements({ words }, earlier) {
  return earlier ? [...words.keys()].filter((index) => words[index] !== earlier.words[index]) : [];
}

/**
 * @param {string} name
 * @param {Elements} elements
 * @param {Elements | undefined} earlier
 * @param {string} key
 */
export function arrayBox(name, elements, earlier, key) {
  const { bounds, length, words } = elements;
  const changed = changedElements(elements, earlier);
  const ranges = bounds.length > 0 ? `[${bounds.map((pair) => pair.join("..")).join(", ")}]` : "";
  const [title, grid] = [make("span", "cell-name", name + ranges), make("div", "elements")];
  const element = (/** @type {number} */ index) => {
    const subscript = subscriptOf(index, elements);
    const box = make("div", "element", make("span", "subscript", subscript), make("span", "cell-value", words[index]));
    box.classList.toggle("changed", changed.includes(index));
    box.dataset.says = `${name}[${subscript}] = ${words[index]}`;
    return box;
  };
  if (length <= STRETCH) {
    const [low, high] = bounds.at(-1) ?? [1, length];
    const startsRow = (/** @type {number} */ index) => index > 0 && index % (high - low + 1) === 0;
    const boxes = words.flatMap((_, index) => [startsRow(index) ? make("div", "break") : "", element(index)]);
    return make("div", "cell array", title, fill(grid, boxes));
  }

  const stretch = stretchesShown.get(key) ?? { start: 0, field: make("input", "") };
  stretchesShown.set(key, stretch);
  const draw = () => {
    const asked = indexOf(stretch.field.value, elements);
    const wanted = asked ?? changed[0] ?? stretch.start;
    if (wanted < stretch.start || wanted >= stretch.start + STRETCH) stretch.start = wanted - (wanted % (STRETCH / 2));
    stretch.start = clamp(stretch.start, 0, words.length - STRETCH);
    const shown = Array.from({ length: STRETCH }, (_, index) => stretch.start + index);
    const boxes = [...new Set([...shown, ...changed.slice(0, 1)])].map(element);
    boxes[(asked ?? -1) - stretch.start]?.classList.add("asked");
    stretch.field.ariaInvalid = String(stretch.field.value.trim() !== "" && asked === null);
    fill(grid, boxes);
  };
  Object.assign(stretch.field, { placeholder: "subscript", ariaLabel: `A subscript of ${name}`, oninput: draw });
  draw();
  title.append(stretch.field);
  return make("div", "cell array", title, grid);
}

/**
 * Words that no source gives subscripts are counted from the first.
 * @param {number} index
 * @param {Elements} elements
 */
function subscriptOf(index, { bounds }) {
  let rest = index;
  const subscripts = bounds.toReversed().map(([low, high]) => {
    const subscript = low + (rest % (high - low + 1));
    rest = Math.floor(rest / (high - low + 1));
    return subscript;
  });
  return bounds.length > 0 ? subscripts.reverse().join(",") : `+${index}`;
}

/**
 * Which element the reader has asked for, if any.
 * @param {string} typed
 * @param {Elements} elements
 */
function indexOf(typed, { bounds, length }) {
  const subscripts = typed.match(/-?\d+/g)?.map(Number) ?? [];
  const all = bounds.length > 0 ? bounds : [[0, length - 1]];
  const isInside = all.every(([low, high], at) => low <= subscripts[at] && subscripts[at] <= high);
  if (subscripts.length !== all.length || !isInside) return null;
  return all.reduce((index, [low, high], at) => index * (high - low + 1) + subscripts[at] - low, 0);
}
