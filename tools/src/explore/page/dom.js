// Makes and finds elements. Text goes in only as text nodes, so it is never read as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 */
export function make(tag, classes, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * An arrow along `path`, which comes to `tip` from the direction of `tail`.
 * @param {string} classes
 * @param {string} path
 * @param {number[]} tail
 * @param {number[]} tip
 */
export function arrow(classes, path, tail, tip) {
  const degrees = (Math.atan2(tip[1] - tail[1], tip[0] - tail[0]) * 180) / Math.PI;
  const head = shape("polygon", { points: "0,0 -9,-4 -9,4", transform: `translate(${tip}) rotate(${degrees})` });
  return shape("g", { class: `arrow ${classes}` }, shape("path", { d: path }), head);
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function typed(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} called ${id}`);
}

/** @param {string} id */
export function byId(id) {
  return typed(id, HTMLElement);
}

/**
 * Replaces an element's children with a list that may be too long to spread.
 * @template {Element} Kind
 * @param {Kind} element
 * @param {Iterable<Node | string>} children
 */
export function fill(element, children) {
  element.replaceChildren();
  for (const child of children) element.append(child);
  return element;
}

/**
 * Sets what stands between backticks as code.
 * @param {string} sentence
 */
export function withCode(sentence) {
  return sentence.split(/`([^`]*)`/).map((piece, index) => (index % 2 ? make("code", "", piece) : piece));
}

/**
 * @param {string} classes
 * @param {() => void} action
 * @param {...(Node | string)} children
 */
export function button(classes, action, ...children) {
  const made = make("button", classes, ...children);
  made.addEventListener("click", action);
  return made;
}

/**
 * Scrolls `area`, and nothing around it, just as far as it must to show `element`, or else its end.
 * @param {HTMLElement} area
 * @param {Element} element
 */
export function bringIntoView(area, element, margin = 8) {
  const [outer, inner] = [area.getBoundingClientRect(), element.getBoundingClientRect()];
  area.scrollTop += Math.max(
    inner.bottom + margin - outer.top - area.clientHeight,
    Math.min(inner.top - margin - outer.top, 0),
  );
  area.scrollLeft += Math.min(
    inner.left - margin - outer.left,
    Math.max(inner.right + margin - outer.left - area.clientWidth, 0),
  );
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}
