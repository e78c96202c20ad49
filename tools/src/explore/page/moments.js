// Finds the same moment of the program in the runs of two rungs.
//
// Rungs take different steps, but carry out the same simple statements in the same order. So a
// moment is known by the last such statement that has begun, and by how often it had begun before.

import { isWithin, linesOf } from "./spans.js";

/** @import { Replay } from "./replay.js" */
/** @import { Line, Span } from "./spans.js" */

/** @typedef {{moment: number, statement: Span, printed: number}} Landmark */

const { statements, compound, declarations } = statementsOf(linesOf(0));

/**
 * The moment of `to` that is most like a moment of `from`. It is not `isHeld` if it lies outside what was recorded.
 * @param {Replay} from
 * @param {number} given
 * @param {Replay} to
 * @returns {{step: number, isHeld: boolean}}
 */
export function sameMoment(from, given, to) {
  const isTwin = from.run.first === to.run.first && from.last === to.last;
  if (isTwin && from.spans.every((span, at) => span === to.spans[at])) return { step: given, isHeld: true };
  const moment = given === from.run.parts ? given : pastStatement(from, given);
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
  if (latest < 0 && from.spans[moment] && from.run.first + to.run.first === 0) {
    return { step: likest(from.spans.slice(0, moment + 1), to.spans.slice(0, others[0]?.moment)), isHeld: true };
  }
  const isPast = to.run.first === 0 && from.run.first > 0;
  const step = to.printed.findIndex((bytes) => bytes >= from.printed[moment]);
  return { step: isPast || step < 0 ? to.last : step, isHeld: step >= 0 && from.run.first + to.run.first === 0 };
}

/**
 * The statements of the first rung, each before those that it holds, and which of them hold any. A
 * name that needs no declaration gets one in the statement that first mentions it, but is no part of that.
 * @param {Line[]} lines
 */
function statementsOf(lines) {
  const sourced = lines.flatMap(({ text, span }, row) => (span ? [{ span, row, depth: text.search(/\S/) }] : []));
  sourced.sort((one, other) => one.span.from - other.span.from || other.span.to - one.span.to);
  /** @type {{statements: Span[], compound: Set<Span>, declarations: Set<Span | null>}} */
  const found = { statements: [], compound: new Set(), declarations: new Set() };
  /** @type {typeof sourced} */
  const open = [];
  for (const line of sourced) {
    open.length = open.findLastIndex(({ span }) => isWithin(line.span, span)) + 1;
    const outer = open.at(-1);
    if (outer && line.row < outer.row) {
      found.declarations.add(line.span);
      continue;
    }
    // Such a line only ends the outer statement, as `until` does.
    if (outer && line.depth <= outer.depth && found.compound.has(outer.span)) continue;
    if (outer) found.compound.add(outer.span);
    found.statements.push(line.span);
    open.push(line);
  }
  return found;
}

/**
 * Code without a source, after the last of a statement, leads on to the next.
 * @param {Replay} replay
 * @param {number} moment
 */
function pastStatement(replay, moment) {
  let next = moment;
  while (next < replay.last && !replay.hasSource(next)) next++;
  return moment > 0 && statementOf(replay.spans[next]) !== statementOf(replay.spans[moment]) ? next : moment;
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
    if (!statement || !replay.hasSource(moment) || declarations.has(span) || open[depth] === statement) return [];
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
 * Which of `others` is most like the last of `visits`: the same visit to the same code, or else the start of its statement.
 * @param {(Span | null)[]} visits
 * @param {(Span | null)[]} others
 */
function likest(visits, others) {
  const [last, wanted] = [visits.length - 1, visits[visits.length - 1]];
  /** @type {(test: (spans: (Span | null)[], at: number) => boolean) => number | undefined} */
  const likewise = (test) => {
    const [own, found] = [visits, others].map((spans) => [...spans.keys()].filter((at) => test(spans, at)));
    return found[Math.min(own.length, found.length) - 1];
  };
  /** @type {(spans: (Span | null)[], at: number) => boolean} */
  const starts = (spans, at) =>
    statementOf(spans[at]) === statementOf(wanted) && statementOf(spans[at - 1] ?? null) !== statementOf(wanted);
  const same = starts(visits, last) ? undefined : likewise((spans, at) => spans[at] === wanted);
  return same ?? likewise(starts) ?? Math.max(others.length - 1, 0);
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
