// Decides which lines are "the same code", from the stretches of source that they came from.

import { data, rungs } from "./data.js";
import { counted } from "./dom.js";

/**
 * A place in the source is one number, so that places can be compared.
 * @typedef {{from: number, to: number}} Span
 * @typedef {{text: string, span: Span | null, leftOut?: number}} Line
 */

/**
 * What is pointed at. A line stands for its span, less the spans that other lines stand for:
 * an `if` stands for its test and its jumps, but not for its branches.
 * @typedef {object} Focus
 * @property {Span} span
 * @property {Span[]} holes In order, and apart.
 * @property {boolean} isSource Whether it is a line of the source, which stands for all that starts on it.
 */

const COLUMNS = 2 ** 26;

/** @param {number} at */
export function lineOf(at) {
  return Math.floor(at / COLUMNS);
}

/** @param {number} at */
export function columnOf(at) {
  return at % COLUMNS;
}

/**
 * A dump says only where a span starts, so such a span is taken to last for the rest of its line.
 * @param {[number, number, number, number]} places
 */
export function spanOf([line, column, lastLine, lastColumn]) {
  const [from, to] = [line * COLUMNS + column, lastLine * COLUMNS + lastColumn];
  return line === 0 ? null : { from, to: to > from ? to : (line + 1) * COLUMNS - 1 };
}

const spans = data.code.spans.map(spanOf);

/** @type {Line[]} */
export const sourceLines = (data.source?.replace(/\n$/, "").split("\n") ?? []).map((text, index) => ({
  text,
  span: { from: (index + 1) * COLUMNS + 1, to: (index + 2) * COLUMNS - 1 },
}));

/** @type {Line[]} */
const allLines = data.code.lines.map(([text, span]) => ({ text: data.code.texts[text], span: spans[span] }));

/** @type {Line[][]} */
const listings = [];

/** @param {number} rung */
export function linesOf(rung) {
  const { listing } = rungs[rung];
  if (listing === null) return [];
  listings[listing] ??= data.code.listings[listing].map((row) => allLines[row] ?? gapOf(-row));
  return listings[listing];
}

/** @param {number} leftOut */
function gapOf(leftOut) {
  return { text: `# ${counted(leftOut, "line")} left out`, span: null, leftOut };
}

/**
 * @param {Line[]} lines
 * @param {Span | null} span The span of one of them.
 * @returns {Focus | null}
 */
export function focusOn(lines, span) {
  if (!span) return null;
  const inner = lines.flatMap((line) => (line.span && isInside(line.span, span) ? [line.span] : []));
  /** @type {Span[]} */
  const holes = [];
  for (const { from, to } of inner.sort((one, other) => one.from - other.from)) {
    const last = holes.at(-1);
    if (last && from < last.to) last.to = Math.max(last.to, to);
    else holes.push({ from, to });
  }
  return { span, holes, isSource: lines === sourceLines };
}

/**
 * The lines that hold the code that is pointed at.
 * @param {Line[]} lines
 * @param {Focus | null} focus
 */
export function sameCode(lines, focus) {
  const where = (/** @type {(span: Span) => boolean} */ test) =>
    lines.flatMap(({ span }, index) => (span && test(span) ? [index] : []));
  if (!focus) return [];
  if (focus.isSource) return where((span) => lineOf(span.from) === lineOf(focus.span.from));

  const parts = where((span) => isWithin(span, focus.span) && !isInHole(span, focus.holes));
  if (parts.length > 0) return parts;

  // It is only a part of a line here, so take the smallest whole that is not a whole block.
  /** @type {Span | null} */
  let smallest = null;
  for (const { span } of lines) {
    if (span && isWithin(focus.span, span) && (!smallest || isWithin(span, smallest))) smallest = span;
  }
  const whole = smallest;
  if (!whole) return [];
  const isNear = lineOf(whole.from) === lineOf(focus.span.from) || where((span) => isInside(span, whole)).length === 0;
  return isNear ? where((span) => span.from === whole.from && span.to === whole.to) : [];
}

/**
 * The stretches of the source to light up.
 * @param {Focus | null} focus
 * @returns {Span[]}
 */
export function stretches(focus) {
  if (!focus) return [];
  const { span, holes } = focus;
  const tall = lineOf(span.from) === lineOf(span.to) ? [] : holes;
  const starts = [span.from, ...tall.map((hole) => hole.to)];
  return starts.map((from, index) => ({ from, to: tall[index]?.from ?? span.to }));
}

/** @type {(span: Span, other: Span) => boolean} */
export const isWithin = (span, other) => other.from <= span.from && span.to <= other.to;

/** @type {(span: Span, other: Span) => boolean} */
const isInside = (span, other) => isWithin(span, other) && !isWithin(other, span);

/**
 * @param {Span} span
 * @param {Span[]} holes
 */
function isInHole(span, holes) {
  let [low, high] = [0, holes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holes[middle].from <= span.from) low = middle + 1;
    else high = middle;
  }
  return low > 0 && isWithin(span, holes[low - 1]);
}
