// Finds what changed between two listings. Any two may be picked, so this cannot be done beforehand.

/** @import { Pair } from "./data.js" */
/** @import { Line } from "./spans.js" */

/**
 * The changed lines of one side, each with its counterpart on the other side if it has one.
 * @typedef {Map<number, Line | null>} Changed
 */

/** The largest table with which a longest common subsequence is looked for. */
const LARGEST_TABLE = 250_000;

/**
 * A line that has only been indented has not changed. `starts` has the first lines of each change.
 * @param {Line[]} left
 * @param {Line[]} right
 */
export function differences(left, right) {
  const [before, after] = [left, right].map((lines) => lines.map((line) => line.text.trim()));
  /** @type {{removed: Changed, added: Changed, starts: Pair[]}} */
  const found = { removed: new Map(), added: new Map(), starts: [] };
  let [i, j] = [0, 0];
  for (const [nextI, nextJ] of [...common(before, after), [left.length, right.length]]) {
    if (i < nextI || j < nextJ) found.starts.push([i, j]);
    for (let line = i; line < nextI; line++) found.removed.set(line, null);
    for (; j < nextJ; j++) {
      const partner = counterpart(right[j], left.slice(i, Math.min(nextI, i + 8)));
      found.added.set(j, partner < 0 ? null : left[i + partner]);
      if (partner >= 0) found.removed.set(i + partner, right[j]);
      i += partner + 1;
    }
    [i, j] = [nextI + 1, nextJ + 1];
  }
  return found;
}

/**
 * The ranges of characters in `text` whose words `other` does not have.
 * @param {string} text
 * @param {string} other
 * @returns {Pair[]}
 */
export function changedWords(text, other) {
  const own = wordsOf(text);
  const kept = new Set(common(own, wordsOf(other)).map(([index]) => index));
  let end = 0;
  return own.flatMap((word, index) => {
    const [lastEnd, start] = [end, text.indexOf(word, end)];
    end = start + word.length;
    // The space between two changed words is marked too.
    return kept.has(index) ? [] : [[index > 0 && !kept.has(index - 1) ? lastEnd : start, end]];
  });
}

/** @param {string} text */
function wordsOf(text) {
  return text.match(/[\w.]+|:=|\S/gu) ?? [];
}

/**
 * Which of `candidates` has become `line`: the first from the same source that is much like it.
 * @param {Line} line
 * @param {Line[]} candidates
 */
function counterpart(line, candidates) {
  const words = wordsOf(line.text);
  return candidates.findIndex(({ text, span }) => {
    if (span?.from !== line.span?.from) return false;
    const others = wordsOf(text);
    const known = new Set(others);
    const shared = words.filter((word) => known.has(word)).length;
    return shared > 0 && 2 * shared >= Math.min(words.length, others.length) && 5 * shared >= words.length;
  });
}

/**
 * The positions of items that two lists have in common, in order.
 * @param {string[]} one
 * @param {string[]} other
 */
export function common(one, other) {
  /** @type {Pair[]} */
  const pairs = [];
  /** @type {(i: number, j: number, endI: number, endJ: number, depth: number) => void} */
  const match = (i, j, endI, endJ, depth) => {
    while (i < endI && j < endJ && one[i] === other[j]) pairs.push([i++, j++]);
    let tail = 0;
    while (i < endI - tail && j < endJ - tail && one[endI - tail - 1] === other[endJ - tail - 1]) tail++;
    const [a, b] = [one.slice(i, endI - tail), other.slice(j, endJ - tail)];

    if ((a.length + 1) * (b.length + 1) <= LARGEST_TABLE) {
      for (const [x, y] of longestCommon(a, b)) pairs.push([i + x, j + y]);
    } else if (depth < 4) {
      let [fromI, fromJ] = [i, j];
      for (const [x, y] of anchors(a, b)) {
        match(fromI, fromJ, i + x, j + y, depth + 1);
        pairs.push([i + x, j + y]);
        [fromI, fromJ] = [i + x + 1, j + y + 1];
      }
      if (fromI > i) match(fromI, fromJ, endI - tail, endJ - tail, depth + 1);
    }
    for (; tail > 0; tail--) pairs.push([endI - tail, endJ - tail]);
  };
  match(0, 0, one.length, other.length, 0);
  return pairs;
}

/**
 * @param {string[]} a
 * @param {string[]} b
 */
function longestCommon(a, b) {
  const width = b.length + 1;
  const lengths = new Uint16Array((a.length + 1) * width);
  const at = (/** @type {number} */ x, /** @type {number} */ y) => lengths[x * width + y];
  for (let x = a.length - 1; x >= 0; x--) {
    for (let y = b.length - 1; y >= 0; y--) {
      lengths[x * width + y] = a[x] === b[y] ? at(x + 1, y + 1) + 1 : Math.max(at(x + 1, y), at(x, y + 1));
    }
  }
  /** @type {Pair[]} */
  const pairs = [];
  for (let x = 0, y = 0; x < a.length && y < b.length; ) {
    if (a[x] === b[y]) pairs.push([x++, y++]);
    else if (at(x + 1, y) >= at(x, y + 1)) x++;
    else y++;
  }
  return pairs;
}

/**
 * For long lists, as in the patience diff: pairs off the items that both have equally often, and
 * keeps the most pairs that do not cross.
 * @param {string[]} a
 * @param {string[]} b
 */
function anchors(a, b) {
  const [inA, inB] = [a, b].map((items) => Map.groupBy(items.keys(), (index) => items[index]));
  /** @type {Pair[]} */
  const pairs = [...inA].flatMap(([item, xs]) => {
    const ys = inB.get(item);
    return ys?.length === xs.length ? xs.map((x, index) => /** @type {Pair} */ ([x, ys[index]])) : [];
  });

  /** @typedef {{pair: Pair, before: Card | undefined}} Card */
  /** @type {Card[]} */
  const piles = [];
  for (const pair of pairs.sort(([x], [otherX]) => x - otherX)) {
    let [low, high] = [0, piles.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (piles[middle].pair[1] < pair[1]) low = middle + 1;
      else high = middle;
    }
    piles[low] = { pair, before: piles[low - 1] };
  }
  const kept = [];
  for (let card = piles.at(-1); card; card = card.before) kept.push(card.pair);
  return kept.reverse();
}
