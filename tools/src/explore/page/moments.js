// Finds the same moment of the program in the runs of two rungs.
//
// Rungs take different steps, but carry out the same simple statements in the same order. So a
// moment is known by the last such statement that has begun, and by how often it had begun before.

import { isWithin, linesOf } from "./spans.js";

/** @import { Replay } from "./replay.js" */
/** @import { Span } from "./spans.js" */

/** @typedef {{moment: number, statement: Span, printed: number}} Landmark */

/** The statements, as the first rung has them. Each comes before those that it holds. */
const statements = linesOf(0)
  .flatMap(({ span }) => span ?? [])
  .sort((one, other) => one.from - other.from || other.to - one.to);
const compound = new Set(statements.filter((span, at) => statements[at + 1] && isWithin(statements[at + 1], span)));

/**
 * The moment of `to` that is most like a moment of `from`. It is not `isHeld` if it lies outside what was recorded.
 * @param {Replay} from
 * @param {number} moment
 * @param {Replay} to
 * @returns {{step: number, isHeld: boolean}}
 */
export function sameMoment(from, moment, to) {
  if (moment === from.run.parts && to.run.parts !== null) return { step: to.run.parts, isHeld: true };
  if (moment === 0 && from.run.first === 0) return { step: 0, isHeld: to.run.first === 0 };
  if (moment === from.last && from.run.end) return { step: to.last, isHeld: to.run.end !== null };

  const [own, others] = [landmarksOf(from), landmarksOf(to)];
  const latest = own.findLastIndex((landmark) => landmark.moment <= moment);
  // A statement may have been optimised away, and then the one before it must do.
  for (let index = latest; index >= 0; index--) {
    const [peers, candidates] = [own, others].map((all) => all.filter((other) => isAlike(other, own[index])));
    const isFromEnd = from.run.end && to.run.end && from.run.first + to.run.first > 0;
    const found = candidates[peers.indexOf(own[index]) + (isFromEnd ? candidates.length - peers.length : 0)];
    if (!found || (!isFromEnd && !(seesStart(from, found) && seesStart(to, found)))) continue;
    const next = others[others.indexOf(found) + 1];
    if (index < latest && !next && !to.run.end) return { step: to.last, isHeld: false };
    const visits = from.spans.slice(own[index].moment, moment + 1);
    return { step: found.moment + likest(visits, to.spans.slice(found.moment, next?.moment)), isHeld: true };
  }
  const isPast = to.run.first === 0 && from.run.first > 0;
  const step = to.printed.findIndex((bytes) => bytes >= from.printed[moment]);
  return { step: isPast || step < 0 ? to.last : step, isHeld: step >= 0 && from.run.first + to.run.first === 0 };
}

/**
 * Each moment at which a simple statement begins. To come back to one from a call is not to begin it.
 * @param {Replay} replay
 */
function landmarksOf(replay) {
  /** @type {Span[]} For each open call, the statement that it is in. */
  const open = [];
  return replay.spans.flatMap((span, moment) => {
    const [depth, statement] = [replay.depth(moment), statementOf(span)];
    open.length = depth + 1;
    if (!statement || !replay.hasSource(moment) || open[depth] === statement) return [];
    open[depth] = statement;
    return compound.has(statement) ? [] : [{ moment, statement, printed: replay.printed[moment] }];
  });
}

/** @type {(one: Landmark, other: Landmark) => boolean} */
const isAlike = (one, other) => one.statement === other.statement && one.printed === other.printed;

/**
 * Whether a recording holds all the landmarks that are like this one, up to it.
 * @param {Replay} replay
 * @param {Landmark} landmark
 */
function seesStart({ run, printed }, landmark) {
  return run.first === 0 || printed[0] < landmark.printed;
}

/**
 * Which of `others` is most like the last of `visits`: the same visit to the same code, or else to its statement.
 * @param {(Span | null)[]} visits
 * @param {(Span | null)[]} others
 */
function likest(visits, others) {
  const wanted = visits[visits.length - 1];
  const same = [...others.keys()].filter((at) => others[at] === wanted);
  const count = visits.filter((span) => span === wanted).length;
  const near = others.findIndex((span) => statementOf(span) === statementOf(wanted));
  return same[Math.min(count, same.length) - 1] ?? (near >= 0 ? near : others.length - 1);
}

/** @type {Map<Span, Span | undefined>} */
const statementsFound = new Map();

/**
 * The innermost statement that holds some code.
 * @param {Span | null} span
 */
function statementOf(span) {
  if (!span) return undefined;
  if (!statementsFound.has(span)) {
    const innermost = statements.findLast((statement) => isWithin(span, statement));
    statementsFound.set(span, innermost);
  }
  return statementsFound.get(span);
}
