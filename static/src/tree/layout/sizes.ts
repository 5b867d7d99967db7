/** How large cards and the rollout's strip are. The layouts and the drawing both go by this. */

import type { StepRecord, Summary } from "../../api/types";
import { hasPicture, isGrid } from "../../boards/geometry";
import type { Size } from "../../ui/useSize";
import type { Face } from "./shapes";

export const LINE = 13;
export const INSET = 3;
export const STUB: Size = { width: 54, height: 28 };
export const TRIANGLE: Size = { width: 16, height: 9 };
/** The width that the trail to the rollout takes where it passes a row of cards. */
export const LANE = 12;
export const STRIP = { pad: 8, gap: 6, caption: 17, result: 96, chip: 48 };

/** Boards with more cells than these need more room before their pieces can be told apart. */
export function isFine({ layout }: Summary): boolean {
  return ["text", "world", "tiles"].includes(layout.kind) || (isGrid(layout) && layout.columns > 4);
}

export function cardWidths(game: Summary): Record<"least" | "usual" | "most", number> {
  if (game.layout.kind === "prose") return { least: 100, usual: 170, most: 220 };
  return isFine(game) ? { least: 36, usual: 64, most: 104 } : { least: 27, usual: 52, most: 72 };
}

/** The side of a tall card's picture, or the height of its words. */
export function pictureSize(game: Summary, width: number): number {
  const { layout } = game;
  if (!hasPicture(layout)) return (layout.kind === "prose" ? 4 : 1) * LINE + 2;
  return Math.min(width - 2 * INSET, isGrid(layout) || isFine(game) ? Infinity : 38);
}

/** The mean, and below it whose it is. */
export function pillHeight({ players }: Summary): number {
  return players > 1 ? 2 * LINE - 2 : LINE + 1;
}

export function cardHeight(game: Summary, face: Exclude<Face, "row">, width: number): number {
  const figures = LINE + pillHeight(game) + INSET + 1;
  if (face === "squat") return Math.max(figures, hasPicture(game.layout) ? 40 : 0);
  return (hasPicture(game.layout) ? LINE + INSET : INSET) + pictureSize(game, width) + figures;
}

export function boardSizes(game: Summary): Record<"least" | "most", number> {
  return isFine(game) ? { least: 44, most: 84 } : { least: 34, most: 52 };
}

export function slotWidth({ layout }: Summary, board: number): number {
  return (hasPicture(layout) ? board : STRIP.chip) + STRIP.gap;
}

/** Without a rollout, the strip holds only a line on where the result came from. */
export function stripSize(game: Summary, step: StepRecord, board: number, room: number): Size {
  const { source, moves } = step.simulation;
  if (source !== "rollout") return { width: Math.min(room, 300), height: 26 };
  const wanted = 2 * STRIP.pad + moves.length * slotWidth(game, board) + STRIP.result;
  return {
    width: Math.min(room, Math.max(260, wanted)),
    height: STRIP.caption + (hasPicture(game.layout) ? board : LINE) + LINE + 8,
  };
}
