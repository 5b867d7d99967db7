/** A board as the rows that a user could have typed. */

import type { Layout, Summary } from "../api/types";
import { isGrid } from "../boards/geometry";

export function asRows({ rows, columns }: Layout, board: number[], toPlay: number | null): string {
  const lines = Array.from({ length: rows }, (_, row) =>
    board
      .slice(row * columns, (row + 1) * columns)
      .map((piece) => ".XO"[piece])
      .join(""),
  );
  return [...lines, ...(toPlay === null ? [] : [`${"XO"[toPlay]} to move`])].join("\n");
}

/** In these games, counting the pieces does not tell whose turn it is. */
export function needsTurn({ kind }: Layout): boolean {
  return kind === "go" || kind === "discs";
}

export function asText({ layout, setup, line, ply, position, players }: Summary): string {
  if (setup && isGrid(layout))
    return asRows(layout, position.board, players > 1 ? position.to_play : null);
  return [setup ?? [], line.slice(0, ply).map(({ label }) => label)].flat().join(" ");
}

/** A click puts the piece down, or takes that piece away again. In Connect Four it falls. */
export function withPiece(layout: Layout, board: number[], cell: number, piece: number): number[] {
  let target = cell;
  while (layout.kind === "drop" && !board[target] && board[target + layout.columns] === 0)
    target += layout.columns;
  return board.with(target, board[target] === piece ? 0 : piece);
}
