// Turns a line into elements, with its words coloured and some ranges marked.

import { make } from "./dom.js";

/** @typedef {[from: number, to: number, classes: string]} Mark */

const KEYWORDS =
  "begin call do else end exit frame func goto if in loop param proc put put_byte put_text read repeat reserved result return then trap unless until var when while write";

/** What all dumps look like. A word that is not known just stays plain. */
const TOKENS = new RegExp(
  [
    /(?<comment>^\s*[#*].*)/.source,
    /(?<text>"(?:[^"\\]|\\.)*")/.source,
    /(?<label>^\s*[\w.-]+ ?:(?!=)(?=\s|$))/.source,
    /(?<temporary>[%$][\w.]+)/.source,
    `(?<keyword>(?:${KEYWORDS.replaceAll(" ", "|")}|[A-Z]{2,})(?![\\w.]))`,
    /(?<number>\d+)/.source,
    /[\w.]+/.source,
  ].join("|"),
  "g",
);

/**
 * @param {string} text A line of a dump.
 * @returns {Mark[]}
 */
export function syntax(text) {
  return [...text.matchAll(TOKENS)].flatMap(({ 0: token, index, groups }) => {
    const kind = Object.entries(groups ?? {}).find(([, matched]) => matched)?.[0];
    return kind ? [[index, index + token.length, kind]] : [];
  });
}

/**
 * @param {string} text
 * @param {Mark[]} marks They may overlap.
 */
export function marked(text, marks) {
  const classes = new Array(text.length).fill("");
  for (const [from, to, name] of marks) {
    for (let at = from; at < Math.min(to, text.length); at++) classes[at] += ` ${name}`;
  }
  const pieces = [];
  for (let from = 0, to = 1; from < text.length; to++) {
    if (classes[to] === classes[from]) continue;
    const piece = text.slice(from, to);
    pieces.push(classes[from] ? make("span", classes[from].trim(), piece) : piece);
    from = to;
  }
  return pieces;
}
