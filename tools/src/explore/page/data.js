// What `rungs explore` has put in the page. A number that stands for a thing is its position in a table.

/**
 * @typedef {object} Shared
 * @property {string} file
 * @property {string | null} source
 * @property {string} input
 * @property {Checked | null} beside A second chain, for the same program and input.
 * @property {Code} code
 * @property {{changes: Change[], moments: Moment[], runs: Run[]}} recordings
 * @property {{flows: Flow[], drawings: Drawing[]}} graphs
 */

/**
 * One chain, and what its check found. It counts its rungs from 0.
 * @typedef {object} Checked
 * @property {string} name What tells it from the other chain.
 * @property {string} route The language, the target and the chain.
 * @property {"agree" | "differ" | "inconclusive"} verdict
 * @property {string} conclusion
 * @property {Blame | null} blame
 * @property {Trap | null} trap
 * @property {Rung[]} rungs
 * @property {{rung: number, isColoured: boolean, routines: Interference[]} | null} interference
 * @property {{rung: number, scopes: Scope[]} | null} symbols
 */

/**
 * @typedef {object} Rung
 * @property {string} pass
 * @property {string} ir
 * @property {string} summary
 * @property {"agree" | "differ" | "inconclusive" | "unreached"} finding
 * @property {string} result What the whole run did, or why there was none.
 * @property {[instructions: number, steps: number] | null} cost The size and the whole run of machine code.
 * @property {number | null} listing
 * @property {number | string} run A text if there is none, which says why.
 * @property {number[]} flows
 */

/**
 * @typedef {object} Code
 * @property {string[]} texts
 * @property {[number, number, number, number][]} spans A line and a column, twice. Line 0 is nowhere.
 * @property {[text: number, span: number][]} lines
 * @property {number[][]} listings Each row is a line, or else minus the count of some that are left out.
 */

/**
 * @typedef {object} Blame
 * @property {number} rung
 * @property {string} details
 * @property {number} line The line of the output at which the two runs part.
 * @property {{same: string, rest: string, end: string}[]} outputs Before and after the pass, if both ran.
 */

/**
 * How a program ends that no pass has changed. Line 0 is nowhere.
 * @typedef {{message: string, span: [number, number, number, number]}} Trap
 */

/**
 * A routine's part of the symbol table.
 * @typedef {{routine: string, level: number, entries: Entry[]}} Scope
 * @typedef {{name: string, kind: string, offset?: number, words?: number, value?: string, address?: number | null}} Entry
 */

/**
 * @typedef {object} Run
 * @property {number} first The steps that were taken before its first moment.
 * @property {number} unseen The bytes of output that come before those that it holds.
 * @property {number[]} moments
 * @property {string | null} end How it ended, unless it was cut.
 * @property {boolean} isTooLarge Whether it was cut early, for the size of its state.
 * @property {number | null} parts The moment at which it parts from the run on the other side of the blamed pass.
 */

/**
 * A state is a list of texts, its fields, and a moment says how they differ from the moment before.
 * `printed` has a character for each byte. `depth` rises by one with each call.
 * @typedef {[line: number | null, startsLine: boolean, printed: string, fields: number, changes: number[], depth: number]} Moment
 * @typedef {[field: number, keptAtStart: number, keptAtEnd: number, between: string]} Change
 */

/**
 * A graph's `drawing` is a text if it has none, and then says why.
 * @typedef {{routine: string, lines: Pair, drawing: number | string, blocks: Pair[], wrapped: [line: number, text: string][], jumps: [number, number, string][]}} Flow
 * @typedef {{routine: string, drawing: number | string, joined: Temp[], alone: Temp[], edges: Pair[]}} Interference
 * @typedef {[name: string, register: number | "spilled" | null]} Temp
 * @typedef {{boxes: [corner: Pair, size: Pair][], curves: Pair[][]}} Drawing
 * @typedef {[number, number]} Pair
 */

/** @type {Shared & Checked} */
export const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * The script numbers the rungs of both chains in one row. `last` is a chain's last rung that was checked.
 * @typedef {Checked & {first: number, last: number}} Chain
 * @type {Chain[]}
 */
export const chains = (data.beside ? [data, data.beside] : [data]).map((checked) => {
  const first = checked === data ? 0 : data.rungs.length;
  return { ...checked, first, last: first + checked.rungs.findLastIndex(({ finding }) => finding !== "unreached") };
});

export const rungs = chains.flatMap((chain) => chain.rungs.map((rung) => ({ ...rung, chain })));

/** @param {number} rung */
export function runOf(rung) {
  const { run } = rungs[rung];
  return typeof run === "string" ? null : data.recordings.runs[run];
}
