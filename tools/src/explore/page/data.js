// What `rungs explore` has put in the page. A number that stands for a thing is its position in a table.

/**
 * @typedef {object} Data
 * @property {string} file
 * @property {string} route The language, the target and the chain.
 * @property {string | null} source
 * @property {string} input
 * @property {"agree" | "differ" | "inconclusive"} verdict
 * @property {string} conclusion
 * @property {Blame | null} blame
 * @property {Rung[]} rungs
 * @property {Code} code
 * @property {{changes: Change[], moments: Moment[], runs: Run[]}} recordings
 * @property {{flows: Flow[], drawings: Drawing[]}} graphs
 * @property {{rung: number, isColoured: boolean, routines: Interference[]} | null} interference
 */

/**
 * @typedef {object} Rung
 * @property {string} pass
 * @property {string} ir
 * @property {string} summary
 * @property {"agree" | "differ" | "inconclusive" | "unreached"} finding
 * @property {string} result What the whole run did, or why there was none.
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
 * @typedef {object} Run
 * @property {number} first The steps that were taken before its first moment.
 * @property {number[]} moments
 * @property {string | null} end How it ended, unless it was cut.
 * @property {boolean} isTooLarge Whether it was cut early, for the size of its state.
 * @property {number | null} parts The moment at which it parts from the run on the other side of the blamed pass.
 */

/**
 * A state is a list of texts, its fields, and a moment says how they differ from the moment before.
 * `printed` has a character for each byte.
 * @typedef {[line: number | null, startsLine: boolean, printed: string, fields: number, changes: number[]]} Moment
 * @typedef {[field: number, keptAtStart: number, keptAtEnd: number, between: string]} Change
 */

/**
 * A graph's `drawing` is a text if it has none, and then says why.
 * @typedef {{routine: string, lines: Pair, drawing: number | string, blocks: Pair[], jumps: [number, number, string][]}} Flow
 * @typedef {{routine: string, drawing: number | string, joined: Temp[], alone: Temp[], edges: Pair[]}} Interference
 * @typedef {[name: string, register: number | "spilled" | null]} Temp
 * @typedef {{boxes: [corner: Pair, size: Pair][], curves: Pair[][]}} Drawing
 * @typedef {[number, number]} Pair
 */

/** @type {Data} */
export const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** The last rung that was checked. */
export const lastRung = data.rungs.findLastIndex((rung) => rung.finding !== "unreached");
