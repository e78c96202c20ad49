// The stepper: one rung's run, forward and back.

import { data, rungs } from "./data.js";
import { changedWords } from "./diff.js";
import { byId, fill, make, typed, withCode } from "./dom.js";
import { showFrames } from "./frames.js";
import { showHeap } from "./heap.js";
import { Pane, sourcePane } from "./pane.js";
import { go, place } from "./place.js";
import { emptyState, replayOf } from "./replay.js";
import { focusOn, lineOf, linesOf } from "./spans.js";
import { marked } from "./text.js";

/** @import { Run } from "./data.js" */
/** @import { Replay, State } from "./replay.js" */

const PLAY_MILLISECONDS = 350;

const runningPane = new Pane("running");
const slider = typed("slider", HTMLInputElement);

/** @type {Replay | null} */
let replay = null;
let replayedRung = -1;
let playTimer = 0;

/** What the buttons and the keys do, by the id of the button. */
export const moves = {
  "to-start": () => go({ step: 0 }),
  "line-back": () => go({ step: startOfLine(place.step - 1) }),
  back: () => go({ step: place.step - 1 }),
  forward: () => go({ step: place.step + 1 }),
  "line-forward": () => go({ step: seek((run, moment) => run.startsLine(moment)) ?? Infinity }),
  "to-end": () => go({ step: Infinity }),
  play: () => setPlaying(playTimer === 0),
};
for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", move);
slider.addEventListener("input", () => go({ step: slider.valueAsNumber }));

runningPane.activate = () => runTo(runningPane.pointer, (run, moment) => run.lines[moment]);
sourcePane.activate = () => runTo(sourcePane.pointer, (run, moment) => lineOf(run.spans[moment]?.from ?? 0) - 1);

byId("input").textContent = data.input;

export function showStep() {
  const { pass, ir, run: reason, chain } = rungs[place.rung];
  const isOtherRung = replayedRung !== place.rung;
  [replayedRung, replay] = [place.rung, replayOf(place.rung)];
  const run = replay?.run;
  if (isOtherRung) {
    runningPane.show(linesOf(place.rung), `${pass} gave no program.`);
    byId("running-title").textContent = `After ${pass} (${ir})`;
    const cut = run ? whatIsCut(run) : `There is no run to step through: ${reason}.`;
    fill(byId("cut"), cut ? withCode(cut) : []);
  }
  fill(byId("notice"), place.notice ? withCode(place.notice) : []);
  const [moment, last, first] = [place.step, (run?.moments.length ?? 1) - 1, run?.first ?? 0];
  Object.assign(slider, { max: last, value: moment });
  byId("progress").textContent =
    `step ${(first + moment).toLocaleString("en")} of ${(first + last).toLocaleString("en")}`;
  for (const id of ["to-start", "line-back", "back"]) byId(id).ariaDisabled = String(moment === 0);
  for (const id of ["forward", "line-forward", "to-end"]) byId(id).ariaDisabled = String(moment === last);
  const ending = run?.end ? `the program ${run.end}` : "the recording ends here";
  fill(byId("ending"), run && moment === last ? withCode(ending) : []);
  if (moment === last) setPlaying(false);

  const [printed, latest] = replay?.output(moment) ?? ["", ""];
  const output = fill(byId("output"), [
    printed,
    make("mark", moment === run?.parts && place.rung - chain.first === chain.blame?.rung ? "wrong" : "", latest),
  ]);
  output.scrollTop = output.scrollHeight;

  const [state, earlier] = [moment, Math.max(moment - 1, 0)].map((each) => replay?.state(each) ?? emptyState());
  showParts(state, earlier);
  showHeap(state, earlier);
  showFrames(state, earlier, isOtherRung);

  runningPane.current = replay?.lines[moment] ?? -1;
  if (runningPane.current >= 0) runningPane.reveal(runningPane.current);
  runningPane.paint();
  sourcePane.current = sourcePane.mark("now", focusOn(runningPane.lines, replay?.spans[moment] ?? null))[0] ?? -1;
  if (sourcePane.current >= 0) sourcePane.reveal(sourcePane.current);
  sourcePane.paint();
}

export function leaveStep() {
  setPlaying(false);
  sourcePane.mark("now", null);
  sourcePane.current = -1;
  sourcePane.paint();
}

/** @param {Run} run */
function whatIsCut({ first, moments, end, isTooLarge, parts }) {
  if (first === 0 && end) return "";
  const [from, to] = [first, first + moments.length - 1].map((step) => step.toLocaleString("en"));
  const reach = parts === null ? "up to the trap" : "around the first difference";
  const held = first === 0 ? `its first ${to} steps` : `steps ${from} to ${to}, ${reach}`;
  const why = isTooLarge ? "This run's state is large, so it is cut early" : "This run is cut";
  return `${why}: the page holds ${held}. \`--record-steps\` sets how many.`;
}

/**
 * Goes on until the run next comes to a line, or says why it cannot.
 * @param {number} line
 * @param {(run: Replay, moment: number) => number} lineAt
 */
function runTo(line, lineAt) {
  if (place.view !== "step" || line < 0 || !replay) return;
  // A double click has also selected a word, which would hide the marker.
  getSelection()?.removeAllRanges();
  const step = seek((run, moment) => lineAt(run, moment) === line && lineAt(run, moment - 1) !== line);
  const notice = replay.run.end
    ? "From here on, the run does not come to that line."
    : "The run does not come to that line before its recording ends. `--record-steps` makes that longer.";
  go(step === null ? { notice } : { step });
}

/** @param {boolean} isPlaying */
function setPlaying(isPlaying) {
  clearInterval(playTimer);
  playTimer = isPlaying ? window.setInterval(moves.forward, PLAY_MILLISECONDS) : 0;
  byId("play").textContent = isPlaying ? "Pause" : "Play";
}

/**
 * The first later moment that passes a test.
 * @param {(run: Replay, moment: number) => boolean} test
 */
function seek(test) {
  for (let moment = place.step + 1; replay && moment < replay.moments.length; moment++) {
    if (test(replay, moment)) return moment;
  }
  return null;
}

/** @param {number} moment */
function startOfLine(moment) {
  let start = moment;
  while (replay && start > 0 && !replay.startsLine(start)) start--;
  return start;
}

/**
 * @param {State} state
 * @param {State} earlier
 */
function showParts(state, earlier) {
  const rows = state.parts.flatMap(([name, value]) => {
    const old = earlier.parts.find(([other]) => other === name)?.[1] ?? "";
    return [make("dt", "", name), fill(make("dd", ""), name === "instruction" ? [value] : partValue(value, old))];
  });
  fill(byId("state"), rows);
}

/**
 * A row of `name=value` is set as boxes, and anything else as it is.
 * @param {string} value
 * @param {string} old
 */
function partValue(value, old) {
  const pairs = (/** @type {string} */ text) => text.match(/[^\s=]+=(\[[^\]]*\]|\S+)/g) ?? [];
  if (pairs(value).join(" ") !== value) {
    return marked(
      value,
      changedWords(value, old).map(([from, to]) => [from, to, "changed"]),
    );
  }
  const known = new Set(pairs(old));
  return pairs(value).map((pair) => {
    const [name, content] = pair.split("=");
    return make(
      "span",
      known.has(pair) ? "register" : "register changed",
      make("span", "cell-name", name),
      " ",
      content,
    );
  });
}
