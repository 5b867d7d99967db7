/** A search's values: their range, and how they are written. */

import type { Settings, Summary } from "../api/types";
import { fixed, short, signed, significant } from "./numbers";

/** A trace's rewards may have a range of their own, and a game's may be large. */
export function hasOwnRange({ trace, values }: Summary): boolean {
  return trace ? trace.value_range === "any" : values.scale >= 10 || values.scale < 0.1;
}

export function valueBounds({ values }: Summary): [number, number] {
  return [values.low, values.high];
}

/** A value on the scale from -1 to 1. With rewards, 0 stays in the middle. */
export function signedValue(value: number, game: Summary): number {
  const [low, high] = valueBounds(game);
  if (game.values.has_rewards && low < 0 && high > 0) return value / (value > 0 ? high : -low);
  // A score that can grow large is usually far below its bound.
  if (game.values.has_rewards && high > 1) return 2 * Math.sqrt(Math.max(0, value) / high) - 1;
  return low < high ? (2 * value - low - high) / (high - low) : 0;
}

export function valueText(value: number | null, game: Summary, digits = 2): string {
  // An exercise's answer, such as 18.16, has to be checked to its last digit.
  if (hasOwnRange(game) && value !== null)
    return significant(
      value,
      Math.max(digits + (game.given ? 2 : 1), Math.abs(value) < 1000 || game.trace ? 0 : 4),
    );
  const isUnsigned = game.trace ? game.search.value_range === "unit" : game.values.low === 0;
  return isUnsigned ? fixed(value, digits) : signed(value, digits);
}

/** A draw counts as half a win. */
export function winRate(value: number, game: Summary): number {
  return (1 + signedValue(value, game)) / 2;
}

export function isGiven({ game }: Pick<Summary, "game">): boolean {
  return game === "given_tree";
}

/** Whether a leaf is given a value, as by a network, and plays no rollout. */
export function isEvaluated({ search, given, costly }: Summary): boolean {
  return search.evaluator === "network" || Boolean(given?.evaluates || costly);
}

/** Whether values are worked out from the children, and so are not the means of the results. */
export function isRecomputed({ search }: { search: Pick<Settings, "graph" | "backup"> }): boolean {
  return search.graph || search.backup === "bellman";
}

/** A reward or a gain, as short as it can be. */
export function amount(value: number): string {
  return (value > 0 ? "+" : "") + short(value, Math.abs(value) < 100 ? 2 : 0);
}

export function usesPriors({ uses_priors }: Summary): boolean {
  return uses_priors;
}
