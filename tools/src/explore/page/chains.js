// Which rung of one chain stands beside which of the other.

import { chains, rungs } from "./data.js";
import { common } from "./diff.js";

/** @import { Chain } from "./data.js" */

/** The rungs that both chains have, in pairs. */
const sharedRungs = common(
  chains[0].rungs.map(({ pass }) => pass),
  chains[1]?.rungs.map(({ pass }) => pass) ?? [],
).map((pair) => pair.map((rung, side) => chains[side].first + rung));

/**
 * Whether the other chain lacks this rung's pass.
 * @param {number} rung
 */
export function isOwn(rung) {
  return chains.length > 1 && !sharedRungs.some((pair) => pair.includes(rung));
}

/**
 * The other chain's rung after the same pass. If it has none, it is the one that goes on to the same pass.
 * @param {number} rung
 */
export function opposite(rung) {
  if (chains.length === 1) return rung;
  const side = chains.indexOf(rungs[rung].chain);
  const [other, next] = [chains[1 - side], sharedRungs.find((pair) => pair[side] >= rung)];
  return within(other, next ? next[1 - side] - Number(next[side] > rung) : other.last);
}

/**
 * The nearest of a chain's checked rungs.
 * @param {Chain} chain
 * @param {number} rung
 */
export function within({ first, last }, rung) {
  return Math.max(first, Math.min(last, rung));
}
