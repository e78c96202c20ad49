// Draws the open calls as boxes, with arrows for static links, dynamic links and the display.

import { frameBox } from "./cells.js";
import { arrow, bringIntoView, button, byId, counted, fill, make, shape } from "./dom.js";
import { linkObjects } from "./heap.js";

/** @import { Frame, State } from "./replay.js" */

/** A deep stack shows its innermost frames, its outermost, and those that the former link to. */
const INNERMOST = 24;
const OUTERMOST = 2;

/** The pixels between two arrows that run side by side. */
const LANE = 9;
const MOST_LANES = 6;

const LINKS = { static: "static link", dynamic: "dynamic link", display: "display" };

const framesArea = byId("frames");
let drawArrows = () => {};
framesArea.addEventListener("scroll", () => drawArrows());
new ResizeObserver(() => drawArrows()).observe(framesArea);

/**
 * @param {State} state
 * @param {State} earlier The state one step before, against which changes are marked.
 * @param {boolean} isOtherRun
 */
export function showFrames({ frames, display }, earlier, isOtherRun) {
  // The view follows the newest frame, unless the reader has scrolled away from it.
  const [follows, scrollTop, focused] = [isOtherRun || isAtNewest(), framesArea.scrollTop, document.activeElement];
  const shown = framesToShow(frames, display);
  const boxes = new Map(
    shown.map((index) => [index, frameBox(frames[index], earlier.frames[index], `${index} ${frames[index].routine}`)]),
  );
  boxes.get(frames.length - 1)?.classList.add("newest");
  const stack = make("div", "stack");
  for (const [position, index] of shown.entries()) {
    const hidden = index - (shown[position - 1] ?? -1) - 1;
    if (hidden > 0) stack.append(make("p", "gap", `⋮ ${counted(hidden, "frame")}`));
    stack.append(boxes.get(index) ?? "");
  }
  if (frames.length === 0) stack.append(make("p", "absence", "No frame is open, as far as this machine knows."));

  const entries = display.map((_, level) => make("div", "entry", String(level)));
  const holder = make("div", "display", make("div", "cell-name", "display"), ...entries);
  holder.style.marginRight = `${LANE * Math.min(display.length, MOST_LANES) - 12}px`;
  holder.hidden = entries.length === 0;
  const canvas = shape("svg", { class: "arrows", "aria-hidden": "true" });
  const picture = make("div", "picture", holder, stack, canvas);
  framesArea.replaceChildren(picture);
  linkObjects(stack);
  showChange(stack);

  const statics = linksOf(shown, (index) => frames[index].staticLink);
  const dynamics = linksOf(shown, (index) => frames[index].dynamicLink);
  stack.style.marginRight = `${28 + LANE * Math.max(0, ...statics.map(({ lane }) => lane))}px`;
  const used = { static: statics.length, dynamic: dynamics.length, display: display.length };
  const legend = Object.entries(LINKS).filter(([kind]) => used[/** @type {keyof typeof LINKS} */ (kind)] > 0);
  fill(
    byId("links"),
    legend.map(([kind, name]) => make("span", `key ${kind}`, name)),
  );
  framesArea.scrollTop = follows ? framesArea.scrollHeight : scrollTop;
  if (focused instanceof HTMLInputElement && stack.contains(focused)) focused.focus({ preventScroll: true });

  drawArrows = () => {
    const origin = picture.getBoundingClientRect();
    const at = (/** @type {HTMLElement | undefined} */ element) => {
      const { x, y, width, height } = element?.getBoundingClientRect() ?? origin;
      return new DOMRect(x - origin.x, y - origin.y, width, height);
    };
    const link = (/** @type {string} */ kind, /** @type {Link} */ { from, to, lane }) => {
      const drawn = linkArrow(kind, at(boxes.get(from)), at(boxes.get(to)), lane);
      drawn.append(shape("title", {}, `${kind} link from ${frames[from].routine} to ${frames[to].routine}`));
      return drawn;
    };
    const pointers = display.flatMap((to, level) => {
      if (to === null || !boxes.has(to)) return [];
      const drawn = displayArrow(at(entries[level]), at(boxes.get(to)), (display.length - 1 - level) % MOST_LANES);
      drawn.append(shape("title", {}, `display ${level} holds ${frames[to].routine}`));
      return [drawn];
    });
    fill(canvas, [
      ...statics.map((each) => link("static", each)),
      ...dynamics.map((each) => link("dynamic", each)),
      ...pointers,
    ]);
  };
  drawArrows();
}

/**
 * @param {Frame[]} frames
 * @param {(number | null)[]} display
 */
function framesToShow(frames, display) {
  const all = [...frames.keys()];
  const inner = all.slice(-INNERMOST);
  const linked = new Set([...display, ...inner.map((index) => frames[index].staticLink)]);
  return all.filter((index) => index < OUTERMOST || index >= inner[0] || linked.has(index));
}

/**
 * Names what the last step has changed, since that may be out of view, and leads there.
 * @param {HTMLElement} stack
 */
function showChange(stack) {
  const [first, ...others] = stack.querySelectorAll(".changed:not(.reserved)");
  const says = first instanceof HTMLElement ? `${first.dataset.says}${others.length > 0 ? ", …" : ""}` : "";
  fill(byId("change"), says ? [button("changed", () => bringIntoView(framesArea, first, 30), says)] : []);
}

/** Whether the end of the newest frame can be seen. */
function isAtNewest() {
  return framesArea.scrollTop + framesArea.clientHeight > framesArea.scrollHeight - 16;
}

/** @typedef {{from: number, to: number, lane: number}} Link */

/**
 * The links between frames that are shown. Those to one frame share a lane, and short ones run inside.
 * @param {number[]} shown
 * @param {(frame: number) => number | null} target
 * @returns {Link[]}
 */
function linksOf(shown, target) {
  const sources = Map.groupBy(shown, target);
  const bundles = shown.flatMap((to) => {
    const ends = sources.get(to);
    return ends ? [{ to, ends, low: Math.min(to, ...ends), high: Math.max(to, ...ends), lane: 0 }] : [];
  });
  bundles.sort((one, other) => one.high - one.low - (other.high - other.low));
  for (const [index, bundle] of bundles.entries()) {
    const beside = bundles.slice(0, index).filter(({ low, high }) => low < bundle.high && bundle.low < high);
    while (beside.some(({ lane }) => lane === bundle.lane)) bundle.lane++;
  }
  return bundles.flatMap(({ to, ends, lane }) => ends.map((from) => ({ from, to, lane: lane % MOST_LANES })));
}

/**
 * A link leaves a frame near its top, and comes to another near its foot: static links on the
 * right, and dynamic links on the left.
 * @param {string} kind
 * @param {DOMRect} from
 * @param {DOMRect} to
 * @param {number} lane
 */
function linkArrow(kind, from, to, lane) {
  const [edge, out] = kind === "static" ? [from.right, 1] : [from.left, -1];
  return elbow(kind, [edge, from.top + 11], edge + out * (18 + lane * LANE), [edge, to.bottom - 10]);
}

/**
 * The deeper its level, the sooner an arrow turns, so that those that go down do not cross.
 * @param {DOMRect} entry
 * @param {DOMRect} to
 * @param {number} lane
 */
function displayArrow(entry, to, lane) {
  const [start, end] = [entry.top + entry.height / 2, to.top + to.height / 2 - 4];
  return elbow("display", [entry.right, start], entry.right + LANE * (1 + lane), [to.left, end]);
}

/**
 * An arrow that goes sideways to `x`, then up or down, and then sideways to its tip.
 * @param {string} kind
 * @param {number[]} start
 * @param {number} x
 * @param {number[]} tip
 */
function elbow(kind, [startX, startY], x, [tipX, tipY]) {
  const radius = Math.min(7, Math.abs(tipY - startY) / 2);
  const [out, down, back] = [x - startX, tipY - startY, tipX - x].map((way) => radius * Math.sign(way));
  const first = `H${x - out} Q${x},${startY} ${x},${startY + down}`;
  const second = `V${tipY - down} Q${x},${tipY} ${x + back},${tipY}`;
  return arrow(
    kind,
    `M${startX},${startY} ${first} ${second} H${tipX - 4 * Math.sign(tipX - x)}`,
    [x, tipY],
    [tipX, tipY],
  );
}
