// The ladder of passes with their verdicts, and the line about the one that is picked.

import { isOwn, opposite } from "./chains.js";
import { chains, rungs } from "./data.js";
import { bringIntoView, button, byId, counted, fill, make, withCode } from "./dom.js";
import { go, pick, place } from "./place.js";
import { linesOf } from "./spans.js";

const SIGNS = { agree: "✓", differ: "✗", inconclusive: "?", unreached: "·" };
const VERDICTS = { agree: "agrees", differ: "is wrong", inconclusive: "has no verdict", unreached: "was not checked" };

const rungButtons = rungs.map(({ pass, summary, finding, chain }, rung) => {
  const [before, after] = [rung > chain.first ? linesOf(rung - 1) : [], linesOf(rung)];
  const isIdle =
    after.length > 0 && after.length === before.length && after.every(({ text }, line) => text === before[line].text);
  const made = make("button", finding, make("span", "sign", SIGNS[finding]), make("span", "name", pass));
  made.classList.toggle("idle", isIdle);
  made.classList.toggle("own", isOwn(rung));
  const remarks = [isIdle ? " It changes nothing here." : "", isOwn(rung) ? " The other chain lacks it." : ""];
  made.title = summary.replaceAll("`", "") + remarks.join("");
  made.ariaLabel = `${pass} ${VERDICTS[finding]}`;
  made.disabled = finding === "unreached";
  made.addEventListener("click", ({ shiftKey }) => (shiftKey ? go({ view: "compare", left: rung }) : pick(rung)));
  return made;
});

const chainButtons = chains.map((chain) => {
  const { cost } = rungs[chain.last];
  const figures = cost ? [counted(cost[0], "instruction"), counted(cost[1], "step")] : [];
  return button(
    chain.verdict,
    () => rungs[place.rung].chain === chain || switchChain(),
    make("span", "sign", SIGNS[chain.verdict]),
    make("strong", "", chain.name),
    make("span", "cost", figures.join(", ")),
  );
});
fill(byId("chains"), chainButtons).hidden = chains.length === 1;

export function switchChain() {
  pick(opposite(place.rung));
}

let shownRung = -1;

export function showLadder() {
  for (const [rung, each] of rungButtons.entries()) {
    each.ariaCurrent = rung === place.rung ? "step" : null;
    // The ladder is one stop for the Tab key, and the arrows move within it.
    each.tabIndex = rung === place.rung ? 0 : -1;
    each.classList.toggle("left", place.view === "compare" && rung === place.left && rung !== place.rung);
  }
  if (shownRung === place.rung) return;
  const { pass, summary, finding, result, chain } = rungs[place.rung];
  const ladder = byId("ladder");
  const hasFocus = ladder.contains(document.activeElement);
  if (rungs[shownRung]?.chain !== chain) fill(ladder, rungButtons.slice(chain.first, chain.first + chain.rungs.length));
  for (const [index, each] of chainButtons.entries()) each.ariaPressed = String(chains[index] === chain);
  shownRung = place.rung;
  bringIntoView(ladder, rungButtons[place.rung], 48);
  if (hasFocus) rungButtons[place.rung].focus();

  const verdict = make("span", `result ${finding}`, make("span", "sign", SIGNS[finding]), ...withCode(result));
  fill(byId("about"), [make("span", "summary", make("strong", "", pass), " ", ...withCode(summary)), verdict]);
}
