// Plays back what a machine recorded. It knows nothing of what any instruction does.

import { data, runOf } from "./data.js";
import { isWithin, lineOf, linesOf } from "./spans.js";

/** @import { Pair, Run } from "./data.js" */
/** @import { Line, Span } from "./spans.js" */

/**
 * A link is a position among the frames. An array has no `bounds` if no source gives it any.
 * An object of the heap is a frame without links.
 * @typedef {{bounds: Pair[], length: number, words: string[]}} Elements
 * @typedef {{offset: number | null, name: string, value: string, elements?: Elements}} Cell
 * @typedef {{routine: string, staticLink: number | null, dynamicLink: number | null, cells: Cell[]}} Frame
 * @typedef {{parts: [name: string, value: string][], frames: Frame[], display: (number | null)[], objects: Frame[]}} State
 */

/** The fields are kept at every so many moments, so that a step back need not start from the start. */
const STRIDE = 128;

/** @type {(Replay | null)[]} */
const replays = [];

/** @param {number} rung */
export function replayOf(rung) {
  const run = runOf(rung);
  replays[rung] ??= run && new Replay(run, linesOf(rung));
  return replays[rung];
}

/** @returns {State} */
export function emptyState() {
  return { parts: [], frames: [], display: [], objects: [] };
}

export class Replay {
  /**
   * @param {Run} run
   * @param {Line[]} lines The listing that was run.
   */
  constructor(run, lines) {
    this.run = run;
    this.listing = lines;
    this.moments = run.moments.map((moment) => data.recordings.moments[moment]);
    this.last = this.moments.length - 1;
    const rows = new Map(positionsOf(lines).map((position, row) => [position, row]));
    /** For each moment the one of `lines` that runs next, or -1. */
    this.lines = this.moments.map(([position]) => rows.get(position ?? -1) ?? -1);
    /** @type {Span | null} */
    let latest = null;
    /** For each moment the source of its line, or else of the last one that had any. */
    this.spans = this.lines.map((line) => {
      latest = lines[line]?.span ?? latest;
      return latest;
    });
    if (run.end === "halts") this.spans.fill(null, startOfExit(this.spans, lines));
    let bytes = run.unseen;
    /** For each moment how many bytes have been printed. */
    this.printed = this.moments.map(([, , printed]) => {
      bytes += printed.length;
      return bytes;
    });
    /** @type {string[][]} */
    this.kept = [[]];
  }

  /** @param {number} moment */
  startsLine(moment) {
    return this.moments[moment][1];
  }

  /** @param {number} moment */
  depth(moment) {
    return this.moments[moment][5];
  }

  /** @param {number} moment */
  hasSource(moment) {
    return Boolean(this.listing[this.lines[moment]]?.span);
  }

  /**
   * What had been printed before the last step, and what that step printed.
   * @param {number} moment
   */
  output(moment) {
    const printed = this.moments.slice(0, moment + 1).map(([, , bytes]) => bytes);
    const latest = moment > 0 ? (printed.pop() ?? "") : "";
    const decoder = new TextDecoder();
    return [printed.join(""), latest].map((bytes) =>
      decoder.decode(
        Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)),
        { stream: true },
      ),
    );
  }

  /** @param {number} moment */
  state(moment) {
    const state = emptyState();
    /** @type {Elements[]} */
    const arrays = [];
    for (const field of this.fields(moment)) {
      const [kind, ...rest] = JSON.parse(field);
      if (kind === "part") state.parts.push([rest[0], rest[1]]);
      else if (kind === "display") state.display = rest[0];
      else if (kind === "words") arrays[rest[0]].words.push(...rest[1].split(" "));
      else {
        const [routine, staticLink, dynamicLink, cells] = kind === "frame" ? rest : [rest[0], null, null, rest[1]];
        const frame = { routine, staticLink, dynamicLink, cells: cells.map(cellOf) };
        for (const { elements } of frame.cells) if (elements) arrays.push(elements);
        (kind === "frame" ? state.frames : state.objects).push(frame);
      }
    }
    return state;
  }

  /** @param {number} moment */
  fields(moment) {
    const nearest = Math.min(Math.floor(moment / STRIDE), this.kept.length - 1);
    const fields = [...this.kept[nearest]];
    for (let at = nearest * STRIDE; at <= moment; at++) {
      if (at === this.kept.length * STRIDE) this.kept.push([...fields]);
      const [, , , count, changes] = this.moments[at];
      fields.length = count;
      for (const change of changes) {
        const [field, start, end, between] = data.recordings.changes[change];
        const old = fields[field] ?? "";
        fields[field] = old.slice(0, start) + between + old.slice(old.length - end);
      }
    }
    return fields;
  }
}

/**
 * The words of an array follow in fields of their own.
 * @param {[number | null, string, string, [Pair[], number]?]} recorded
 * @returns {Cell}
 */
function cellOf([offset, name, value, array]) {
  return { offset, name, value, elements: array ? { bounds: array[0], length: array[1], words: [] } : undefined };
}

/**
 * The moment from which a run that halts is in no part of the source. The code that leaves a program
 * has the whole program for its source, but to leave is not to come back to the first line.
 * @param {(Span | null)[]} spans
 * @param {Line[]} lines
 */
function startOfExit(spans, lines) {
  const exit = spans[spans.length - 1];
  const isWhole =
    exit && lineOf(exit.from) < lineOf(exit.to) && lines.every(({ span }) => !span || isWithin(span, exit));
  return isWhole ? spans.findLastIndex((span) => span !== exit) + 1 : spans.length - 1;
}

/**
 * The position that each line has in the whole listing.
 * @param {Line[]} lines
 */
function positionsOf(lines) {
  let next = 0;
  return lines.map(({ leftOut = 1 }) => {
    next += leftOut;
    return next - leftOut;
  });
}
