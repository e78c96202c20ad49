// Where the reader is. The address keeps it, so a place can be bookmarked for a lecture.

import { data, lastRung } from "./data.js";
import { clamp } from "./dom.js";

export const place = {
  view: "compare",
  /** The rung that is picked, and the one that it is compared with. */
  rung: 0,
  left: 0,
  /** A moment of the picked rung's run. */
  step: 0,
  graph: "flow",
  routine: "",
};

export const VIEWS = ["compare", "step", "graphs"];

let addressTimer = 0;

/** @param {Partial<typeof place>} change */
export function go(change) {
  Object.assign(place, change);
  place.left = clamp(place.left, 0, lastRung);
  place.step = clamp(place.step, 0, (runOf(place.rung)?.moments.length ?? 1) - 1);
  dispatchEvent(new Event("moved"));
  // Browsers refuse to change the address many times a second.
  clearTimeout(addressTimer);
  addressTimer = window.setTimeout(() => history.replaceState(null, "", `#${address()}`), 400);
}

/**
 * Picks a rung, beside the one above it.
 * @param {number} wanted
 */
export function pick(wanted) {
  go(startOf(clamp(wanted, 0, lastRung)));
}

/** Goes to the place in the address, or else to the pass that is blamed. */
export function arrive() {
  const given = new URLSearchParams(location.hash.slice(1));
  const named = (/** @type {string | null} */ pass, /** @type {number} */ otherwise) => {
    const found = data.rungs.findIndex((rung) => rung.pass === pass);
    return found >= 0 && found <= lastRung ? found : otherwise;
  };
  const start = startOf(named(given.get("rung"), data.blame?.rung ?? named("select", lastRung)));
  const step = Number.parseInt(given.get("step") ?? "", 10) - (runOf(start.rung)?.first ?? 0);
  go({
    view: VIEWS.find((view) => view === given.get("view")) ?? "compare",
    rung: start.rung,
    left: named(given.get("left"), start.left),
    step: Number.isNaN(step) ? start.step : step,
    graph: given.get("graph") === "interference" && data.interference ? "interference" : "flow",
    routine: given.get("routine") ?? "",
  });
}

/** @param {number} rung */
export function runOf(rung) {
  const { run } = data.rungs[rung];
  return typeof run === "string" ? null : data.recordings.runs[run];
}

/** @param {number} rung */
function startOf(rung) {
  return { rung, left: Math.max(rung - 1, 0), step: runOf(rung)?.parts ?? 0 };
}

function address() {
  const { view, rung, left, step, graph, routine } = place;
  const parts = new URLSearchParams({ view, rung: data.rungs[rung].pass });
  if (view === "compare") parts.set("left", data.rungs[left].pass);
  if (view === "step") parts.set("step", String(step + (runOf(rung)?.first ?? 0)));
  if (view === "graphs") parts.set("graph", graph);
  if (view === "graphs" && routine) parts.set("routine", routine);
  return parts;
}
