// The ladder of passes with their verdicts, and the line about the one that is picked.

import { data } from "./data.js";
import { byId, fill, make } from "./dom.js";
import { go, pick, place } from "./place.js";
import { linesOf } from "./spans.js";

const SIGNS = { agree: "✓", differ: "✗", inconclusive: "?", unreached: "·" };
const VERDICTS = { agree: "agrees", differ: "is wrong", inconclusive: "has no verdict", unreached: "was not checked" };

const rungButtons = data.rungs.map(({ pass, summary, finding }, rung) => {
  const [before, after] = [rung > 0 ? linesOf(rung - 1) : [], linesOf(rung)];
  const isIdle =
    after.length > 0 && after.length === before.length && after.every(({ text }, line) => text === before[line].text);
  const button = make(
    "button",
    `${finding}${isIdle ? " idle" : ""}`,
    make("span", "sign", SIGNS[finding]),
    make("span", "name", pass),
  );
  button.title = `${summary}${isIdle ? " It changes nothing here." : ""}`;
  button.ariaLabel = `${pass} ${VERDICTS[finding]}`;
  button.disabled = finding === "unreached";
  button.addEventListener("click", ({ shiftKey }) => (shiftKey ? go({ view: "compare", left: rung }) : pick(rung)));
  return button;
});
fill(byId("ladder"), rungButtons);

let shownRung = -1;

export function showLadder() {
  for (const [rung, button] of rungButtons.entries()) {
    button.ariaCurrent = rung === place.rung ? "step" : null;
    // The ladder is one stop for the Tab key, and the arrows move within it.
    button.tabIndex = rung === place.rung ? 0 : -1;
    button.classList.toggle("left", place.view === "compare" && rung === place.left && rung !== place.rung);
  }
  if (shownRung === place.rung) return;
  shownRung = place.rung;
  rungButtons[place.rung].scrollIntoView({ block: "nearest" });
  if (byId("ladder").contains(document.activeElement)) rungButtons[place.rung].focus();

  const { pass, summary, finding, result } = data.rungs[place.rung];
  const verdict = make("span", `result ${finding}`, make("span", "sign", SIGNS[finding]), result);
  verdict.title = result;
  fill(byId("about"), [make("strong", "", pass), make("span", "summary", ...withCode(summary)), verdict]);
}

/**
 * Sets what stands between backticks as code.
 * @param {string} sentence
 */
export function withCode(sentence) {
  return sentence.split(/`([^`]*)`/).map((piece, index) => (index % 2 ? make("code", "", piece) : piece));
}
