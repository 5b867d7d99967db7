/** What the drawings of a position are given. */

import type { Move, Summary } from "../api/types";

export interface PictureProps {
  game: Pick<Summary, "game" | "layout" | "params">;
  board: number[];
  /** The cell that was just played. */
  last?: number;
  /** The game has ended here, so a winning row is marked. */
  isOver?: boolean;
  mini?: boolean;
}

/** A move, with its share of the visits or of the policy. */
export interface Spot extends Move {
  share: number;
  value: number | null;
  /** In points, where a KataGo network gives one. */
  lead?: number;
  isBest?: boolean;
}
