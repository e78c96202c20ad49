// The symbol table: for each routine, what it declares and where that lives.

import { rungs } from "./data.js";
import { byId, fill, make, withCode } from "./dom.js";
import { place } from "./place.js";

/** @import { Entry, Scope } from "./data.js" */

const HEADINGS = ["name", "kind", "level", "offset", ""];

export function showSymbols() {
  const { symbols, first } = rungs[place.rung].chain;
  const pass = symbols && rungs[first + symbols.rung].pass;
  fill(byId("symbols-note"), pass ? withCode(`as \`${pass}\` has laid the frames out`) : []);
  if (!symbols) {
    fill(byId("symbols"), [make("p", "absence", "No name has an offset on any rung here.")]);
    return;
  }
  const headings = make("thead", "", make("tr", "", ...HEADINGS.map((heading) => make("th", "", heading))));
  fill(byId("symbols"), [fill(make("table", ""), [headings, ...symbols.scopes.map(scopeRows)])]);
}

/** @param {Scope} scope */
function scopeRows({ routine, level, entries }) {
  const title = Object.assign(
    make("th", "", make("span", "scope", routine), entries.length > 0 ? " declares" : " declares nothing"),
    {
      colSpan: HEADINGS.length,
      scope: "rowgroup",
    },
  );
  const rows = entries.map((entry) => {
    const cells = [entry.name, entry.kind, level, entry.offset ?? "", detailsOf(entry)];
    return make("tr", "", ...cells.map((cell) => make("td", "", String(cell))));
  });
  return fill(make("tbody", ""), [make("tr", "", title), ...rows]);
}

/** @param {Entry} entry */
function detailsOf({ value, words, address }) {
  const details = [
    value === undefined ? "" : `value ${value}`,
    typeof address === "number" ? `address ${address}` : "",
    words === undefined ? "" : `size ${words}`,
  ];
  return details.filter(Boolean).join(", ");
}
