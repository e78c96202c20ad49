// Two rungs side by side, with what changed marked.

import { chains, rungs } from "./data.js";
import { changedWords, differences } from "./diff.js";
import { byId, fill, make, typed } from "./dom.js";
import { Pane } from "./pane.js";
import { go, isAcross, partnerOf, place } from "./place.js";
import { linesOf } from "./spans.js";

/** @import { Pair } from "./data.js" */
/** @import { Changed } from "./diff.js" */
/** @import { Line } from "./spans.js" */

const ADDRESS = /^\s*\d+(\s*:|\s)/;

const [leftPane, rightPane] = [new Pane("left"), new Pane("right")];
const [leftChoice, rightChoice] = ["left-rung", "right-rung"].map((id) => {
  const groups = chains.map(({ name, first, last }) => {
    const own = rungs.slice(first, last + 1);
    const label = chains.length > 1 ? `${name}: ` : "";
    const options = own.map(({ pass }, index) => new Option(label + pass, String(first + index)));
    return chains.length > 1 ? [Object.assign(make("optgroup", "", ...options), { label: name })] : options;
  });
  return fill(typed(id, HTMLSelectElement), groups.flat());
});
leftChoice.addEventListener("change", () => go({ left: Number(leftChoice.value) }));
rightChoice.addEventListener("change", () => go({ rung: Number(rightChoice.value) }));
byId("across").hidden = chains.length === 1;
byId("across").addEventListener("click", toggleAcross);
byId("next-change").addEventListener("click", nextChange);

/** @type {Pair[]} */
let changeStarts = [];
let shownChange = -1;

export function showComparison() {
  const [left, right] = [compared(place.left, place.rung), compared(place.rung, place.left)];
  const { removed, added, starts } = left.length && right.length ? differences(left, right) : differences([], []);
  // Where nearly nothing is left as it was, to tint it all would say nothing.
  const kept = [...added.values()].filter(Boolean).length + right.length - added.size;
  const isRewritten = kept < right.length / 3;
  showSide(leftPane, place.left, left, removed, isRewritten ? "removed rewritten" : "removed");
  showSide(rightPane, place.rung, right, added, isRewritten ? "added rewritten" : "added");

  [leftChoice.value, rightChoice.value] = [String(place.left), String(place.rung)];
  byId("across").ariaPressed = String(isAcross());
  byId("left-ir").textContent = rungs[place.left].ir;
  byId("right-ir").textContent = rungs[place.rung].ir;
  byId("removed").textContent = removed.size > 0 ? `−${removed.size}` : "";
  byId("added").textContent = added.size > 0 ? `+${added.size}` : "";
  if (starts.length === 0 && right.length > 0) byId("added").textContent = "no change";
  byId("next-change").hidden = starts.length < 2;
  [changeStarts, shownChange] = [starts, -1];
  nextChange();
}

/**
 * A rung's lines. If it has addresses and the other rung is of another kind, those are blanked:
 * that every line has got one would hide which lines were patched.
 * @param {number} rung
 * @param {number} other
 */
function compared(rung, other) {
  const lines = linesOf(rung);
  const addressed = lines.filter(({ text }) => ADDRESS.test(text));
  if (rungs[rung].ir === rungs[other].ir || addressed.length < 0.75 * lines.length) return lines;
  return lines.map((line) => ({ ...line, text: line.text.replace(ADDRESS, (address) => " ".repeat(address.length)) }));
}

export function toggleAcross() {
  go({ left: partnerOf(place.rung, !isAcross()) });
}

export function nextChange() {
  if (changeStarts.length === 0) return;
  shownChange = (shownChange + 1) % changeStarts.length;
  for (const [side, pane] of [leftPane, rightPane].entries()) {
    const line = changeStarts[shownChange][side];
    pane.reveal(line, line + 2);
    pane.current = shownChange > 0 ? line : -1;
    pane.paint();
  }
}

/**
 * @param {Pane} pane
 * @param {number} rung
 * @param {Line[]} lines Its lines as they were compared.
 * @param {Changed} changed
 * @param {string} kind
 */
function showSide(pane, rung, lines, changed, kind) {
  pane.current = -1;
  pane.decorate = (line) => {
    const other = changed.get(line);
    const words = other ? changedWords(lines[line].text, other.text) : [];
    return { kind: changed.has(line) ? kind : "", marks: words.map(([from, to]) => [from, to, "word"]) };
  };
  pane.show(linesOf(rung), `${rungs[rung].pass} gave no program.`);
}
