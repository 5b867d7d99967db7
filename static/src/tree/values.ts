/** How a value is written and coloured. */

import { scaleLinear } from "d3-scale";
import type { Settings } from "../api/types";
import { fixed, signed } from "../ui/numbers";

/** Orange to blue, which every common kind of colour blindness tells apart. All take dark text. */
export const LOSS_DRAW_WIN = ["#f2933c", "#ecebe6", "#62a8ee"];
const UNVISITED = "#d4d8df";

const colour = scaleLinear<string>([-1, 0, 1], LOSS_DRAW_WIN).clamp(true);

export function lowestValue(search: Settings): number {
  return search.value_range === "unit" ? 0 : -1;
}

/** A value on the scale from -1 to 1. */
export function signedValue(value: number, search: Settings): number {
  return search.value_range === "unit" ? 2 * value - 1 : value;
}

export function valueColour(value: number | null, search: Settings): string {
  return value === null ? UNVISITED : colour(signedValue(value, search));
}

export function valueText(value: number | null, search: Settings, digits = 2): string {
  return search.value_range === "unit" ? fixed(value, digits) : signed(value, digits);
}
