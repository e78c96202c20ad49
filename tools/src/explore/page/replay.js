// Plays back what a machine recorded. It knows nothing of what any instruction does.

import { data } from "./data.js";

/** @import { Run } from "./data.js" */
/** @import { Line, Span } from "./spans.js" */

/**
 * A link is a position among the frames.
 * @typedef {[offset: number | null, name: string, value: string]} Cell
 * @typedef {{routine: string, staticLink: number | null, dynamicLink: number | null, cells: Cell[]}} Frame
 * @typedef {{parts: [name: string, value: string][], frames: Frame[], display: (number | null)[]}} State
 */

/** The fields are kept at every so many moments, so that a step back need not start from the start. */
const STRIDE = 128;

export class Replay {
  /**
   * @param {Run} run
   * @param {Line[]} lines The listing that was run.
   */
  constructor(run, lines) {
    this.moments = run.moments.map((moment) => data.recordings.moments[moment]);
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
    /** @type {string[][]} */
    this.kept = [[]];
  }

  /** @param {number} moment */
  startsLine(moment) {
    return this.moments[moment][1];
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
    /** @type {State} */
    const state = { parts: [], frames: [], display: [] };
    for (const field of this.fields(moment)) {
      const [kind, ...rest] = JSON.parse(field);
      if (kind === "part") state.parts.push([rest[0], rest[1]]);
      else if (kind === "display") state.display = rest[0];
      else state.frames.push({ routine: rest[0], staticLink: rest[1], dynamicLink: rest[2], cells: rest[3] });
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
