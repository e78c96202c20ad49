// Draws a routine's control-flow graph or its interference graph, where the layout has put it.

import { data, rungs } from "./data.js";
import { arrow, bringIntoView, byId, clamp, fill, make, shape, typed } from "./dom.js";
import { Pane, Surface, sourcePane } from "./pane.js";
import { go, place } from "./place.js";
import { lineOf, linesOf } from "./spans.js";
import { marked, syntax } from "./text.js";

/** @import { Drawing, Flow, Interference, Pair, Temp } from "./data.js" */

/** As many as `page.css` has. */
const COLOURS = 8;

/** The room for an edge from a node to itself. */
const LOOP = 44;

/** Text that is any smaller cannot be read in a class, so a larger graph scrolls. */
const LEAST_ZOOM = 0.85;
const MOST_ZOOM = 1.3;

const graphArea = new Surface("graph");
const routineChoice = typed("routine", HTMLSelectElement);
const temporariesPane = new Pane("temporaries");
let isOverview = false;
let fitGraph = () => {};

routineChoice.addEventListener("change", () => go({ routine: routineChoice.value }));
byId("graph-flow").addEventListener("click", () => go({ graph: "flow" }));
byId("graph-interference").addEventListener("click", () => go({ graph: "interference" }));
byId("overview").addEventListener("click", toggleOverview);
graphArea.element.addEventListener("keydown", moveAmongTemps);
new ResizeObserver(() => fitGraph()).observe(graphArea.element);

export function toggleOverview() {
  isOverview = !isOverview;
  byId("overview").ariaPressed = String(isOverview);
  fitGraph();
}

export function otherGraph() {
  go({ graph: place.graph === "flow" ? "interference" : "flow" });
}

export function nextRoutine() {
  const { options, selectedIndex } = routineChoice;
  go({ routine: options[(selectedIndex + 1) % options.length]?.value ?? "" });
}

export function showGraph() {
  const { chain } = rungs[place.rung];
  const interference = place.graph === "interference" ? chain.interference : null;
  const rung = interference ? chain.first + interference.rung : nearestWithBlocks();
  const graphs = interference?.routines ?? flowsOf(rung);
  const graph = graphs.find(({ routine }) => routine === (place.routine || busiestRoutine())) ?? graphs.at(-1);

  fill(
    routineChoice,
    graphs.map(({ routine }) => new Option(routine, routine, false, routine === graph?.routine)),
  );
  byId("graph-flow").ariaPressed = String(!interference);
  byId("graph-interference").ariaPressed = String(Boolean(interference));
  byId("graph-interference").hidden = !chain.interference;
  const colouring = interference?.isColoured ? `, in the colours of ${rungs[rung + 1].pass}` : ", without registers";
  const remark = interference ? colouring : rung === place.rung ? "" : ", the nearest rung that has blocks";
  byId("graph-note").textContent = graph ? `After ${rungs[rung].pass}${remark}.` : "";

  Object.assign(graphArea, { lines: graph ? linesOf(rung) : [], rows: new Map(), pointer: -1 });
  fitGraph = () => {};
  byId("graph-more").hidden = true;
  byId("temporaries-column").hidden = !interference;
  if (graph) showRoutine(rung, graph);
  if (!graph) {
    fill(graphArea.element, [make("p", "absence", "No rung here is made of blocks, so there is no graph.")]);
  } else if (typeof graph.drawing === "string") {
    fill(graphArea.element, [
      make("p", "absence", `${graph.drawing} `, make("code", "", "rungs graph"), " prints it for Graphviz."),
      "blocks" in graph ? "" : tempList("", [...graph.joined, ...graph.alone]),
    ]);
  } else if ("blocks" in graph) {
    fill(graphArea.element, [flowPicture(graph, data.graphs.drawings[graph.drawing])]);
  } else {
    fill(graphArea.element, [
      interferencePicture(graph, data.graphs.drawings[graph.drawing]),
      tempList(remarkOn(graph), graph.alone),
    ]);
  }
  fitGraph();
  const start = graphArea.element.querySelector(".drawing > div");
  graphArea.element.scrollTo(0, 0);
  if (start) bringIntoView(graphArea.element, start, 16);
}

/**
 * Brings the routine's code into view. Beside an interference graph, its temporaries have their colours.
 * @param {number} rung
 * @param {Flow | Interference} graph
 */
function showRoutine(rung, graph) {
  const lines = linesOf(rung);
  const [start, end] = flowsOf(rung).find(({ routine }) => routine === graph.routine)?.lines ?? [0, 0];
  if ("blocks" in graph) {
    const heading = lines[start].span;
    if (heading) sourcePane.reveal(lineOf(heading.from) - 1, lineOf(heading.to) - 1);
    return;
  }
  const homes = new Map([...graph.joined, ...graph.alone]);
  const own = lines.slice(start, end);
  temporariesPane.decorate = (line) => {
    const { text } = own[line];
    const names = syntax(text).filter(([from, to]) => homes.has(text.slice(from, to)));
    const colour = (/** @type {string} */ name) => `holder ${colourOf(homes.get(name) ?? null)}`;
    return { kind: "", marks: names.map(([from, to]) => [from, to, colour(text.slice(from, to))]) };
  };
  temporariesPane.show(own);
  byId("temporaries-title").textContent = `After ${rungs[rung].pass}`;
}

/** @param {number} rung */
function flowsOf(rung) {
  return rungs[rung]?.flows.map((flow) => data.graphs.flows[flow]) ?? [];
}

/** Of the routines that the source has, the one with the most jumps. A pass's own have a number in their name. */
function busiestRoutine() {
  const flows = flowsOf(rungs.findIndex(({ flows }) => flows.length > 0));
  const weight = (/** @type {Flow} */ flow) => (flow.routine.includes(".") ? 0 : flow.jumps.length);
  return flows.toSorted((one, other) => weight(one) - weight(other)).at(-1)?.routine;
}

function nearestWithBlocks() {
  const own = [...rungs.keys()].filter((rung) => rungs[rung].chain === rungs[place.rung].chain);
  const made = own.filter((rung) => rungs[rung].flows.length > 0);
  return made.findLast((rung) => rung <= place.rung) ?? made[0] ?? -1;
}

/**
 * @param {Flow} flow
 * @param {Drawing} drawing
 */
function flowPicture({ blocks, wrapped, jumps }, drawing) {
  const broken = new Map(wrapped);
  const nodes = blocks.map(([start, end]) => {
    const margin = new RegExp(`^ {${graphArea.lines[start].text.search(/\S/)}}`, "gm");
    const rows = graphArea.lines.slice(start, end).map(({ text }, index) => {
      const line = (broken.get(start + index) ?? text).replace(margin, "");
      return graphArea.addRow(start + index, fill(make("span", ""), marked(line, syntax(line))));
    });
    return fill(make("div", "block"), rows);
  });
  const edges = jumps.map(([from, to, answer], index) => {
    const curve = from === to ? loopCurve(drawing.boxes[from]) : drawing.curves[index];
    const drawn = arrow(answer, pathOf(curve), curve[curve.length - 2], curve[curve.length - 1]);
    const [x, y] = halfway(curve);
    if (answer) drawn.append(shape("text", { x, y }, answer));
    return drawn;
  });
  return graphPicture(drawing, nodes, edges);
}

/**
 * @param {Interference} interference
 * @param {Drawing} drawing
 */
function interferencePicture({ joined, edges }, drawing) {
  const nodes = joined.map(tempNode);
  const lines = edges.map(([one, other], index) => {
    const clash = typeof joined[one][1] === "number" && joined[one][1] === joined[other][1];
    return shape("path", { class: clash ? "edge clash" : "edge", d: pathOf(drawing.curves[index]) });
  });
  for (const [index, node] of nodes.entries()) {
    const own = lines.filter((_, edge) => edges[edge].includes(index));
    const others = edges.filter((ends) => ends.includes(index)).map(([one, other]) => joined[one + other - index][0]);
    node.ariaLabel += `, interferes with ${others.join(", ")}`;
    onPointing(node, (isOn) => {
      for (const line of own) line.classList.toggle("lit", isOn);
    });
  }
  return graphPicture(drawing, nodes, lines);
}

/** @param {Interference} interference */
function remarkOn({ joined, alone }) {
  if (alone.length > 0) return "These interfere with nothing:";
  return joined.length > 0 ? "" : "This routine has no temporaries.";
}

/**
 * @param {string} title
 * @param {Temp[]} temps
 */
function tempList(title, temps) {
  return fill(make("div", "loners"), [make("p", "absence", title), ...temps.map(tempNode)]);
}

/**
 * Lights up the lines that name a temporary.
 * @param {string} name
 */
function lightTemporary(name) {
  const lit = temporariesPane.lines.flatMap(({ text }, line) =>
    syntax(text).some(([from, to]) => text.slice(from, to) === name) ? [line] : [],
  );
  temporariesPane.lit = new Set(lit);
  if (lit.length > 0) temporariesPane.reveal(lit[0], lit.at(-1));
  temporariesPane.paint();
}

/** @param {Temp[1]} home */
function colourOf(home) {
  return typeof home === "number" ? `colour-${home % COLOURS}` : (home ?? "");
}

/** @param {Temp} temp */
function tempNode([name, home]) {
  const register = typeof home === "number" ? `$r${home}` : (home ?? "");
  const node = make("div", `temp ${colourOf(home)}`, make("strong", "", name), make("span", "", register));
  Object.assign(node, { tabIndex: -1, role: "img", ariaLabel: `${name} ${register}`.trim() });
  onPointing(node, (isOn) => lightTemporary(isOn ? name : ""));
  return node;
}

/**
 * A mouse points at a node by hovering. The keys and a tap do so by giving it the focus.
 * @param {HTMLElement} node
 * @param {(isOn: boolean) => void} light
 */
function onPointing(node, light) {
  for (const start of ["pointerenter", "focus"]) node.addEventListener(start, () => light(true));
  for (const end of ["pointerleave", "blur"]) node.addEventListener(end, () => light(node === document.activeElement));
}

/** @param {KeyboardEvent} event */
function moveAmongTemps(event) {
  const nodes = [...graphArea.element.querySelectorAll("div")].filter((node) => node.matches(".temp"));
  const by = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
  const at = nodes.findIndex((node) => node.matches(":focus"));
  if (event.key === "Escape") nodes[at]?.blur();
  if (!by || nodes.length === 0 || (graphArea.pressedBy && at < 0)) return;
  event.preventDefault();
  nodes.at(at < 0 ? 0 : (at + by) % nodes.length)?.focus();
}

/**
 * Puts the nodes in their boxes, above the edges.
 * @param {Drawing} drawing
 * @param {HTMLElement[]} nodes
 * @param {Element[]} edges
 */
function graphPicture({ boxes, curves }, nodes, edges) {
  const corners = boxes.flatMap(([[x, y], [width, height]]) => [
    [x, y],
    [x + width + LOOP, y + height],
  ]);
  const [xs, ys] = [0, 1].map((axis) => [...corners, ...curves.flat()].map((point) => point[axis]));
  const [left, top] = [xs, ys].map((all) => (all.length > 0 ? Math.min(...all) - 16 : 0));
  const [width, height] = [Math.max(left, ...xs) - left + 16, Math.max(top, ...ys) - top + 16];
  for (const [index, [[x, y], size]] of boxes.entries()) {
    const box = { left: x - left, top: y - top, width: size[0], height: size[1] };
    for (const [side, pixels] of Object.entries(box)) nodes[index].style.setProperty(side, `${pixels}px`);
  }
  const canvas = fill(shape("svg", { width, height, viewBox: `${left} ${top} ${width} ${height}` }), edges);
  const picture = make("div", "drawing", canvas, ...nodes);
  fitGraph = () => {
    const { offsetWidth, offsetHeight } = graphArea.element;
    const below = picture.nextElementSibling?.clientHeight ?? 0;
    const scale = Math.min((offsetWidth - 20) / width, (offsetHeight - below - 12) / height);
    picture.style.zoom = String(clamp(scale, isOverview ? 0.01 : LEAST_ZOOM, MOST_ZOOM));
    const { scrollWidth, scrollHeight } = graphArea.element;
    byId("graph-more").hidden = scrollWidth <= offsetWidth + LOOP && scrollHeight <= offsetHeight + 12;
  };
  return picture;
}

/** @param {Pair[]} curve */
function pathOf([start, ...rest]) {
  return `M${start} C${rest.join(" ")}`;
}

/**
 * @param {[Pair, Pair]} box
 * @returns {Pair[]}
 */
function loopCurve([[x, y], [width, height]]) {
  const [right, foot] = [x + width, y + height];
  return [
    [right, foot - 12],
    [right + LOOP, foot - 6],
    [right + LOOP, y + 6],
    [right, y + 12],
  ];
}

/**
 * The middle of a curve's first segment.
 * @param {Pair[]} curve
 */
function halfway([a, b, c, d]) {
  return [0, 1].map((axis) => (a[axis] + 3 * b[axis] + 3 * c[axis] + d[axis]) / 8);
}
