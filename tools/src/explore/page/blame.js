// What has gone wrong: the evidence against the pass that is blamed, or else the place of a trap.

import { button, byId, fill, make, withCode } from "./dom.js";
import { sourcePane } from "./pane.js";
import { go, mishapOf, place } from "./place.js";
import { spanOf } from "./spans.js";

/** @import { Blame, Chain, Trap } from "./data.js" */

/** @param {Chain} chain */
export function showMishap(chain) {
  const { blame, trap } = chain;
  const banner = fill(byId("blame"), blame ? evidence(chain, blame) : trap ? [trapHeading(chain, trap)] : []);
  banner.hidden = !blame && !trap;
  banner.className = blame ? "differ" : "inconclusive";

  const span = trap && spanOf(trap.span);
  const [line] = sourcePane.mark("trapped", span && { span, holes: [], isSource: false });
  if (line !== undefined) sourcePane.reveal(line);
}

/**
 * @param {Chain} chain
 * @param {Blame} blame
 */
function evidence({ conclusion, first }, { rung, details, line, outputs }) {
  const sides = outputs.flatMap(({ same, rest, end }, side) => [
    make("dt", "", side === 0 ? "before" : "after"),
    make(
      "dd",
      side === 0 ? "before" : "after",
      ...(same || rest
        ? [`line ${line} of the output is `, make("samp", "", same, make("mark", "", rest))]
        : [`the output has no line ${line}`]),
      ...withCode(`, and the program ${end}`),
    ),
  ]);
  return [
    mishapHeading(conclusion.split("\n")[0], first + rung, () => first + rung),
    details ? make("pre", "", details) : "",
    sides.length > 0 ? make("dl", "", ...sides) : "",
  ];
}

/**
 * @param {Chain} chain
 * @param {Trap} trap
 */
function trapHeading({ last }, { message, span }) {
  const where = span[0] > 0 ? `At line ${span[0]}, the` : "The";
  return mishapHeading(`${where} program ${message}`, last, () => (mishapOf(place.rung) === null ? last : place.rung));
}

/**
 * @param {string} sentence
 * @param {number} rung One whose run may hold the step.
 * @param {() => number} choose Gives the rung to go to.
 */
function mishapHeading(sentence, rung, choose) {
  const goThere = () => go({ view: "step", rung: choose(), step: mishapOf(choose()) ?? 0 });
  const way = mishapOf(rung) === null ? "" : button("", goThere, "Go to the step");
  return make("h2", "", make("span", "", ...withCode(sentence)), way);
}
