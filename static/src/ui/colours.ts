/** The colour of a value. */

import { scaleLinear } from "d3-scale";
import type { Summary } from "../api/types";
import { signedValue } from "../locales/values";

/** Orange to blue, which every common kind of colour blindness tells apart. All take dark text. */
export const LOSS_DRAW_WIN = ["#f2933c", "#ecebe6", "#62a8ee"];
const UNVISITED = "#d4d8df";

const colour = scaleLinear<string>([-1, 0, 1], LOSS_DRAW_WIN).clamp(true);

/** Stronger, for thin lines. Most means lie near the middle, so the colour changes fastest there. */
const LINE_STOPS = [
  [-1, "#c85400"],
  [-0.3, "#f2933c"],
  [0, "#a3a8b0"],
  [0.3, "#4c9be8"],
  [1, "#1a6fd0"],
] as const;
export const LINE_SCALE = LINE_STOPS.map(([at, each]) => `${each} ${50 * (at + 1)}%`).join();

const line = scaleLinear<string>(
  LINE_STOPS.map(([at]) => at),
  LINE_STOPS.map(([, each]) => each),
).clamp(true);

export function lineColour(value: number | null, game: Summary): string {
  return line(value === null ? 0 : signedValue(value, game));
}

export function valueColour(value: number | null, game: Summary): string {
  return value === null ? UNVISITED : colour(signedValue(value, game));
}
