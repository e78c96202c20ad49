// Puts the page together: the heading, the views and the keys.

import { showMishap } from "./blame.js";
import { within } from "./chains.js";
import { nextChange, showComparison, toggleAcross } from "./compare.js";
import { data, rungs } from "./data.js";
import { byId, fill, typed, withCode } from "./dom.js";
import { nextRoutine, otherGraph, showGraph, toggleOverview } from "./graphs.js";
import { showLadder, switchChain } from "./ladder.js";
import { arrive, go, pick, place, VIEWS } from "./place.js";
import { leaveStep, moves, showStep } from "./step.js";
import { showSymbols } from "./symbols.js";
import { toggleTheme } from "./theme.js";

/** @import { Chain } from "./data.js" */

/** @type {(rung: number, by: number) => number} */
const climb = (rung, by) => within(rungs[rung].chain, rung + by);

/** @type {Record<string, Record<string, () => void>>} */
const KEYS = {
  everywhere: {
    1: () => go({ view: "compare" }),
    2: () => go({ view: "step" }),
    3: () => go({ view: "graphs" }),
    4: () => go({ view: "symbols" }),
    ArrowUp: () => pick(climb(place.rung, -1)),
    ArrowDown: () => pick(climb(place.rung, 1)),
    c: switchChain,
    t: toggleTheme,
    "?": () => typed("keys", HTMLDialogElement).showModal(),
  },
  compare: {
    "Shift ArrowUp": () => go({ left: climb(place.left, -1) }),
    "Shift ArrowDown": () => go({ left: climb(place.left, 1) }),
    n: nextChange,
    b: toggleAcross,
  },
  step: {
    Home: moves["to-start"],
    "Shift ArrowLeft": moves["line-back"],
    ArrowLeft: moves.back,
    ArrowRight: moves.forward,
    "Shift ArrowRight": moves["line-forward"],
    End: moves["to-end"],
    p: moves.play,
  },
  graphs: {
    g: otherGraph,
    r: nextRoutine,
    f: toggleOverview,
  },
  symbols: {},
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isTaken = event.target instanceof Element && event.target.closest("select, dialog, input:not(#slider)");
  if (isTaken || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : `${event.shiftKey ? "Shift " : ""}${event.key}`;
  const action = KEYS[place.view][key] ?? KEYS.everywhere[key];
  if (!action) return;
  event.preventDefault();
  action();
}

/** @type {Chain | null} */
let shownChain = null;

function showPlace() {
  document.body.className = place.view;
  for (const view of VIEWS) byId(`view-${view}`).ariaPressed = String(view === place.view);
  const { chain } = rungs[place.rung];
  if (chain !== shownChain) showChain(chain);
  showLadder();
  if (place.view === "step") showStep();
  else leaveStep();
  if (place.view === "compare") showComparison();
  if (place.view === "graphs") showGraph();
  if (place.view === "symbols") showSymbols();
}

/** @param {Chain} chain */
function showChain(chain) {
  const { route, verdict, conclusion, blame } = chain;
  shownChain = chain;
  byId("route").textContent = route;
  fill(byId("verdict"), withCode(blame ? `\`${chain.rungs[blame.rung].pass}\` is wrong` : conclusion));
  byId("verdict").className = verdict;
  showMishap(chain);
}

document.title = `${data.file} – rungs`;
Object.assign(byId("file"), { textContent: data.file, title: data.file });
byId("source-panel").hidden = data.source === null;
byId("source-column").classList.toggle("sourceless", data.source === null);
byId("input-panel").hidden = data.input === "";

for (const view of VIEWS) byId(`view-${view}`).addEventListener("click", () => go({ view }));
byId("theme").addEventListener("click", toggleTheme);
byId("help").addEventListener("click", KEYS.everywhere["?"]);
addEventListener("keydown", onKey);
addEventListener("moved", showPlace);
addEventListener("hashchange", arrive);
arrive();
