/** A search's values: their range, and how they are written. */

import type { Summary } from "../api/types";
import { fixed, signed, significant } from "./numbers";

/** A trace's rewards may have a range of their own. */
export function hasOwnRange({ trace }: Summary): boolean {
  return trace?.value_range === "any";
}

export function valueBounds({ trace, search }: Summary): [number, number] {
  return trace ? [trace.low, trace.high] : [search.value_range === "unit" ? 0 : -1, 1];
}

/** A value on the scale from -1 to 1. */
export function signedValue(value: number, game: Summary): number {
  const [low, high] = valueBounds(game);
  return low < high ? (2 * value - low - high) / (high - low) : 0;
}

export function valueText(value: number | null, game: Summary, digits = 2): string {
  if (hasOwnRange(game) && value !== null) return significant(value, digits + 1);
  return game.search.value_range === "unit" ? fixed(value, digits) : signed(value, digits);
}
