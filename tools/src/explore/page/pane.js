// A listing on the screen. Pointing at one of its lines lights up the same code in all the others.

import { bringIntoView, byId, clamp, fill, make } from "./dom.js";
import { columnOf, focusOn, lineOf, sameCode, sourceLines, stretches } from "./spans.js";
import { marked, syntax } from "./text.js";

/** @import { Focus, Line } from "./spans.js" */
/** @import { Mark } from "./text.js" */

/** The height of a row. A finger needs more than a mouse. */
const ROW = matchMedia("(pointer: coarse)").matches ? 23 : 19;
document.documentElement.style.setProperty("--row", `${ROW}px`);

/** Of a long listing, only this many rows either side of the window are in the document. */
const MARGIN = 400;

/** @type {Surface[]} */
const surfaces = [];

/** Lines that can be pointed at, however they are laid out. */
export class Surface {
  /** @type {Line[]} */
  lines = [];
  /** @type {Map<number, HTMLElement>} */
  rows = new Map();
  /** @type {Set<number>} */
  lit = new Set();
  pointer = -1;
  /** `mouse`, `touch` or `pen`, if it was not the keyboard that came here. */
  pressedBy = "";
  /** What Enter, a double click or a second tap does. */
  activate = () => {};

  /** @param {string} id */
  constructor(id) {
    this.element = byId(id);
    this.element.tabIndex = 0;
    // A finger cannot hover, so what it has tapped stays lit.
    this.element.addEventListener("pointermove", (event) => {
      if (event.pointerType !== "touch") this.point(this.lineAt(event));
    });
    this.element.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || this.point(-1));
    this.element.addEventListener("pointerdown", ({ pointerType }) => {
      this.pressedBy = pointerType;
    });
    this.element.addEventListener("click", (event) => this.pressedBy === "touch" && this.tap(this.lineAt(event)));
    this.element.addEventListener("dblclick", () => this.pressedBy === "touch" || this.activate());
    this.element.addEventListener("blur", () => {
      this.pressedBy = "";
      this.point(-1);
    });
    this.element.addEventListener("keydown", (event) => this.press(event));
    surfaces.push(this);
  }

  /** @param {Event} event */
  lineAt({ target }) {
    const row = target instanceof Element ? target.closest(".row") : null;
    return row instanceof HTMLElement ? Number(row.dataset.line) : -1;
  }

  /** @param {number} line */
  tap(line) {
    if (line >= 0 && line === this.pointer) this.activate();
    else this.point(line);
  }

  /** @param {number} line One of its lines, or -1. */
  point(line) {
    if (line === this.pointer) return;
    const focus = focusOn(this.lines, this.lines[line]?.span ?? null);
    for (const surface of surfaces.filter(({ element }) => element.checkVisibility())) {
      surface.pointer = surface === this ? line : -1;
      const lit = surface.light(focus);
      if (surface !== this && lit.length > 0) surface.reveal(lit[0], lit.at(-1));
      surface.paint();
    }
  }

  /** @param {Focus | null} focus */
  light(focus) {
    const lit = sameCode(this.lines, focus);
    this.lit = new Set(lit);
    return lit;
  }

  /**
   * The arrows move the pointer only if the keyboard came here, and not after a mere click.
   * @param {KeyboardEvent} event
   */
  press(event) {
    const page = Math.max(Math.floor(this.element.clientHeight / ROW) - 2, 1);
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page }[event.key];
    if (event.key === "Escape") this.element.blur();
    if (event.key === "Enter") this.activate();
    const isPaging = event.key.startsWith("Page");
    if (!by || event.shiftKey || (this.pressedBy && !isPaging) || this.rows.size === 0) return;
    event.preventDefault();
    const shown = [...this.rows.keys()];
    const wanted = this.pointer < 0 ? this.firstInView() + (isPaging ? by : 0) : this.pointer + by;
    const line = clamp(wanted, shown[0], shown[shown.length - 1]);
    if (isPaging) this.element.scrollTop += by * ROW;
    this.reveal(line);
    this.point(line);
  }

  firstInView() {
    const { top } = this.element.getBoundingClientRect();
    return [...this.rows].find(([, row]) => row.getBoundingClientRect().top >= top)?.[0] ?? -1;
  }

  /**
   * @param {number} first
   * @param {number} [_last]
   */
  reveal(first, _last) {
    const row = this.rows.get(first);
    if (row) bringIntoView(this.element, row);
  }

  /**
   * @param {number} line
   * @param {...(Node | string)} children
   */
  addRow(line, ...children) {
    const row = make("div", "row", ...children);
    row.dataset.line = String(line);
    this.rows.set(line, row);
    return row;
  }

  paint() {
    for (const [line, row] of this.rows) {
      row.classList.toggle("lit", this.lit.has(line));
      row.classList.toggle("pointed", line === this.pointer);
    }
  }
}

/** Lines one below the other. */
export class Pane extends Surface {
  /** The line that is run next. */
  current = -1;
  /** @type {(line: number) => {kind: string, marks: Mark[]}} */
  decorate = () => ({ kind: "", marks: [] });
  sheet = make("div", "sheet");
  /** The line around which the rows were made. */
  middle = 0;

  /** @param {string} id */
  constructor(id) {
    super(id);
    this.element.append(this.sheet);
    this.element.addEventListener("scroll", () => this.follow());
  }

  /**
   * @param {Line[]} lines
   * @param {string} [absence] What to say if there are none.
   */
  show(lines, absence = "") {
    if (lines !== this.lines) this.element.scrollTo(0, 0);
    Object.assign(this, { lines, lit: new Set(), pointer: -1 });
    const longest = lines.reduce((most, { text }) => Math.max(most, text.length), 0);
    this.sheet.style.setProperty("--digits", String(this.numberOf(lines.length).length));
    this.sheet.style.setProperty("--longest", String(longest));
    this.sheet.style.height = lines.length > 0 ? `${lines.length * ROW}px` : "";
    // Columns share the window by the width of their code, which a comment does not count towards.
    const wanted = lines.reduce((most, { text, span }) => Math.max(most, span ? text.length : 0), 0);
    this.element.closest("div")?.style.setProperty("--share", String(clamp(wanted + 6, 32, 58)));
    this.build();
    if (lines.length === 0) this.sheet.append(make("p", "absence", absence));
  }

  follow() {
    const moved = Math.abs(this.element.scrollTop / ROW - this.middle);
    if (moved > MARGIN / 2 && this.rows.size < this.lines.length) this.build();
  }

  build() {
    this.middle = Math.floor(this.element.scrollTop / ROW);
    const first = Math.max(this.middle - MARGIN, 0);
    this.rows.clear();
    for (let line = first; line < Math.min(this.middle + MARGIN, this.lines.length); line++) {
      const text = fill(make("span", "code-text"), this.content(line));
      const row = this.addRow(line, make("span", "gutter", this.numberOf(line)), text);
      row.className += ` ${this.decorate(line).kind}`;
    }
    this.sheet.style.paddingTop = `${first * ROW}px`;
    fill(this.sheet, this.rows.values());
    this.paint();
  }

  /**
   * A rung's lines have no numbers, since those would be taken for addresses.
   * @param {number} _line
   */
  numberOf(_line) {
    return "";
  }

  /** @param {number} line */
  content(line) {
    const { text } = this.lines[line];
    return marked(text, [...syntax(text), ...this.decorate(line).marks]);
  }

  /**
   * Scrolls, but only if it must.
   * @override
   * @param {number} first
   */
  reveal(first, last = first) {
    const { scrollTop, clientHeight } = this.element;
    const room = Math.floor(clientHeight / ROW) - 2;
    const count = Math.min(last - first + 1, room);
    if (first * ROW >= scrollTop && (first + count + 0.5) * ROW <= scrollTop + clientHeight) return;
    this.element.scrollTop = (first - Math.ceil((room - count) / 3)) * ROW;
    this.follow();
  }

  /** @override */
  paint() {
    super.paint();
    for (const [line, row] of this.rows) row.classList.toggle("current", line === this.current);
  }
}

/** The source, in which the very characters light up. */
class SourcePane extends Pane {
  /** @type {Record<string, Map<number, Mark[]>>} */
  marks = {};

  /**
   * @override
   * @param {number} line
   */
  numberOf(line) {
    return String(line + 1);
  }

  /**
   * @override
   * @param {Focus | null} focus
   */
  light(focus) {
    return this.mark("lit", focus);
  }

  /**
   * Marks some code as `kind`, in place of what was, and gives its lines.
   * @param {string} kind
   * @param {Focus | null} focus
   */
  mark(kind, focus) {
    /** @type {Map<number, Mark[]>} */
    const marks = new Map();
    for (const { from, to } of stretches(focus)) {
      for (let line = lineOf(from) - 1; line < Math.min(lineOf(to), this.lines.length); line++) {
        const { text } = this.lines[line];
        // A column counts characters, and some take two places in a string.
        const offset = (/** @type {number} */ at) => [...text].slice(0, columnOf(at) - 1).join("").length;
        const start = line + 1 === lineOf(from) ? offset(from) : 0;
        const part = text.slice(start, line + 1 === lineOf(to) ? offset(to) : text.length);
        const end = start + part.trimEnd().length;
        const word = part.trim();
        if (word && word !== ";") marks.set(line, [...(marks.get(line) ?? []), [end - word.length, end, kind]]);
      }
    }
    const stale = [...(this.marks[kind]?.keys() ?? []), ...marks.keys()];
    this.marks[kind] = marks;
    for (const line of stale) {
      const text = this.rows.get(line)?.lastElementChild;
      if (text) fill(text, this.content(line));
    }
    return [...marks.keys()];
  }

  /**
   * @override
   * @param {number} line
   */
  content(line) {
    return marked(
      this.lines[line].text,
      Object.values(this.marks).flatMap((marks) => marks.get(line) ?? []),
    );
  }
}

export const sourcePane = new SourcePane("source");
sourcePane.show(sourceLines);
