// Where the reader is. The address keeps it, so a place can be bookmarked for a lecture.

import { opposite, within } from "./chains.js";
import { chains, data, rungs, runOf } from "./data.js";
import { clamp } from "./dom.js";
import { sameMoment } from "./moments.js";
import { replayOf } from "./replay.js";

export const place = {
  view: "compare",
  /** The rung that is picked, and the one that it is compared with. */
  rung: 0,
  left: 0,
  /** A moment of the picked rung's run. */
  step: 0,
  graph: "flow",
  routine: "",
  /** Why the last move did not get where it was meant to. */
  notice: "",
};

export const VIEWS = ["compare", "step", "graphs", "symbols"];

/** Browsers refuse to change the address many times a second. */
const ADDRESS_MILLISECONDS = 400;
let addressTimer = 0;

/** The moment that the reader last chose. Every rung's is found from this, so that none drifts. */
let chosen = { rung: 0, step: 0 };

/** @param {Partial<typeof place>} change */
export function go(change) {
  const isOtherRung = (change.rung ?? place.rung) !== place.rung;
  Object.assign(place, { notice: "" }, change);
  if (change.step !== undefined) {
    place.step = clamp(place.step, 0, replayOf(place.rung)?.last ?? 0);
    chosen = { rung: place.rung, step: place.step };
  } else if (isOtherRung) {
    keepMoment();
  }
  dispatchEvent(new Event("moved"));
  if (addressTimer === 0) writeAddress();
}

/**
 * Picks a rung. It stands beside the one above it, or beside the other chain if the last one did.
 * @param {number} rung
 */
export function pick(rung) {
  go({ rung, left: partnerOf(rung, isAcross()) });
}

/** Whether the two rungs that are compared belong to different chains. */
export function isAcross() {
  return rungs[place.left].chain !== rungs[place.rung].chain;
}

/**
 * @param {number} rung
 * @param {boolean} isInOtherChain
 */
export function partnerOf(rung, isInOtherChain) {
  return isInOtherChain ? opposite(rung) : within(rungs[rung].chain, rung - 1);
}

/**
 * The moment at which a rung's run goes wrong, if the page holds one.
 * @param {number} rung
 */
export function mishapOf(rung) {
  const run = runOf(rung);
  return run?.parts ?? (rungs[rung].chain.trap && run?.end ? run.moments.length - 1 : null);
}

/** Goes to the place in the address, or else to the pass that is blamed. */
export function arrive() {
  const given = new URLSearchParams(location.hash.slice(1));
  const named = (/** @type {string | null} */ name) => {
    const found = rungs.findIndex(({ finding }, rung) => nameOf(rung) === name && finding !== "unreached");
    return found >= 0 ? found : null;
  };
  const rung = named(given.get("rung")) ?? data.blame?.rung ?? named("select") ?? chains[0].last;
  const step = Number.parseInt(given.get("step") ?? "", 10) - (runOf(rung)?.first ?? 0);
  go({
    view: VIEWS.find((view) => view === given.get("view")) ?? "compare",
    rung,
    left: named(given.get("left")) ?? partnerOf(rung, chains.length > 1 && !data.blame),
    step: Number.isNaN(step) ? (mishapOf(rung) ?? 0) : step,
    graph: given.get("graph") === "interference" ? "interference" : "flow",
    routine: given.get("routine") ?? "",
  });
}

function keepMoment() {
  const [from, to] = [replayOf(chosen.rung), replayOf(place.rung)];
  const { step, isHeld } =
    from && to && from !== to
      ? sameMoment(from, chosen.step, to)
      : { step: from && to ? chosen.step : 0, isHeld: true };
  place.step = step;
  if (!isHeld) place.notice = "The page does not hold that moment of this rung's run, so this is the nearest.";
}

/** Writes the address now, and again after a while if the place has changed by then. */
function writeAddress() {
  const hash = `#${address()}`;
  addressTimer = 0;
  if (hash === location.hash) return;
  history.replaceState(null, "", hash);
  addressTimer = window.setTimeout(writeAddress, ADDRESS_MILLISECONDS);
}

function address() {
  const { view, rung, left, step, graph, routine } = place;
  const parts = new URLSearchParams({ view, rung: nameOf(rung) });
  if (view === "compare") parts.set("left", nameOf(left));
  if (view === "step") parts.set("step", String(step + (runOf(rung)?.first ?? 0)));
  if (view === "graphs") parts.set("graph", graph);
  if (view === "graphs" && routine) parts.set("routine", routine);
  return parts;
}

/** @param {number} rung */
function nameOf(rung) {
  const { chain, pass } = rungs[rung];
  return chain === chains[0] ? pass : `${chain.name}.${pass}`;
}
