// Puts the page together: the heading, the views, the theme and the keys.

import { showBlame } from "./blame.js";
import { nextChange, showComparison } from "./compare.js";
import { data } from "./data.js";
import { byId, fill, typed } from "./dom.js";
import { nextRoutine, showGraph, toggleFit } from "./graphs.js";
import { showLadder, withCode } from "./ladder.js";
import { arrive, go, pick, place, VIEWS } from "./place.js";
import { leaveStep, moves, showStep } from "./step.js";

/** @type {Record<string, Record<string, () => void>>} */
const KEYS = {
  everywhere: {
    1: () => go({ view: "compare" }),
    2: () => go({ view: "step" }),
    3: () => go({ view: "graphs" }),
    ArrowUp: () => pick(place.rung - 1),
    ArrowDown: () => pick(place.rung + 1),
    t: toggleTheme,
    "?": () => typed("keys", HTMLDialogElement).showModal(),
  },
  compare: {
    "Shift ArrowUp": () => go({ left: place.left - 1 }),
    "Shift ArrowDown": () => go({ left: place.left + 1 }),
    n: nextChange,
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
    g: () => go({ graph: place.graph === "flow" && data.interference ? "interference" : "flow" }),
    r: nextRoutine,
    f: toggleFit,
  },
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isTaken =
    event.target instanceof Element && event.target.closest(event.key.length > 1 ? "select, dialog" : "dialog");
  if (isTaken || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : `${event.shiftKey ? "Shift " : ""}${event.key}`;
  const action = KEYS[place.view][key] ?? KEYS.everywhere[key];
  if (!action) return;
  event.preventDefault();
  action();
}

function toggleTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

function showPlace() {
  document.body.className = place.view;
  for (const view of VIEWS) byId(`view-${view}`).ariaPressed = String(view === place.view);
  showLadder();
  if (place.view === "step") showStep();
  else leaveStep();
  if (place.view === "compare") showComparison();
  if (place.view === "graphs") showGraph();
}

document.title = `${data.file} – rungs`;
Object.assign(byId("file"), { textContent: data.file, title: data.file });
byId("route").textContent = data.route;
fill(byId("verdict"), withCode(data.blame ? `\`${data.rungs[data.blame.rung].pass}\` is wrong` : data.conclusion));
byId("verdict").className = data.verdict;
byId("source-panel").hidden = data.source === null;
byId("source-column").classList.toggle("sourceless", data.source === null);
byId("input-panel").hidden = data.input === "";
showBlame();

for (const view of VIEWS) byId(`view-${view}`).addEventListener("click", () => go({ view }));
byId("theme").addEventListener("click", toggleTheme);
byId("help").addEventListener("click", KEYS.everywhere["?"]);
addEventListener("keydown", onKey);
addEventListener("moved", showPlace);
addEventListener("hashchange", arrive);
arrive();
