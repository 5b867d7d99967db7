/** The colour of a value. */

import { scaleLinear } from "d3-scale";
import type { Summary } from "../api/types";
import { signedValue } from "../locales/values";

/** Orange to blue, which every common kind of colour blindness tells apart. All take dark text. */
export const LOSS_DRAW_WIN = ["#f2933c", "#ecebe6", "#62a8ee"];
const UNVISITED = "#d4d8df";

const colour = scaleLinear<string>([-1, 0, 1], LOSS_DRAW_WIN).clamp(true);

export function valueColour(value: number | null, game: Summary): string {
  return value === null ? UNVISITED : colour(signedValue(value, game));
}
