/** How a value is written and coloured. */

import { scaleLinear } from "d3-scale";
import type { Settings } from "../api/types";
import { fixed, signed, significant } from "../ui/numbers";

/** Orange to blue, which every common kind of colour blindness tells apart. All take dark text. */
export const LOSS_DRAW_WIN = ["#f2933c", "#ecebe6", "#62a8ee"];
const UNVISITED = "#d4d8df";

const colour = scaleLinear<string>([-1, 0, 1], LOSS_DRAW_WIN).clamp(true);

export function valueBounds(search: Settings): [number, number] {
  return search.bounds ?? [search.value_range === "unit" ? 0 : -1, 1];
}

export function lowestValue(search: Settings): number {
  return valueBounds(search)[0];
}

/** A value on the scale from -1 to 1. */
export function signedValue(value: number, search: Settings): number {
  const [low, high] = valueBounds(search);
  return low < high ? (2 * value - low - high) / (high - low) : 0;
}

export function valueColour(value: number | null, search: Settings): string {
  return value === null ? UNVISITED : colour(signedValue(value, search));
}

export function valueText(value: number | null, search: Settings, digits = 2): string {
  if (search.bounds && value !== null) return significant(value, digits + 1);
  return search.value_range === "unit" ? fixed(value, digits) : signed(value, digits);
}
