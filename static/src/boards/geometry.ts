/** Where things are on a board, which is drawn in a box of 100 by 100. */

import type { Layout, Summary } from "../api/types";

const GRIDS = ["marks", "drop", "discs", "stones", "go", "queens"];

export function isGrid(layout: Layout): boolean {
  return GRIDS.includes(layout.kind);
}

/** Traces, given trees, the bandit and Python games that draw nothing have only their moves' labels to show. */
export function hasPicture({ kind }: Layout): boolean {
  return !["labels", "prose", "bandit"].includes(kind);
}

export function cellSize({ rows, columns }: Layout): number {
  return 100 / Math.max(rows, columns);
}

export function centreOf(layout: Layout, cell: number): [number, number] {
  const { rows, columns } = layout;
  const size = cellSize(layout);
  return [
    50 + ((cell % columns) - (columns - 1) / 2) * size,
    50 + (Math.floor(cell / columns) - (rows - 1) / 2) * size,
  ];
}

/** The cell that an action would fill; null for a pass, or in a game without cells. */
export function cellOf(layout: Layout, board: number[], action: number): number | null {
  if (!isGrid(layout) || action >= board.length) return null;
  if (layout.kind === "queens") return board.filter(Boolean).length * layout.columns + action;
  if (layout.kind !== "drop") return action;
  return board.findLastIndex((content, cell) => !content && cell % layout.columns === action);
}

/** The cell that a move filled. */
export function filledCell(
  layout: Layout,
  before: number[] | undefined,
  after: number[],
): number | undefined {
  const cell =
    before && isGrid(layout) ? after.findIndex((content, index) => content && !before[index]) : -1;
  return cell < 0 ? undefined : cell;
}

const DIRECTIONS = [
  [0, 1],
  [1, 0],
  [1, 1],
  [1, -1],
] as const;

/** The two end cells of the row that won a finished game, in the games that are won by a row. */
export function winningLine(
  { layout, params }: Pick<Summary, "layout" | "params">,
  board: number[],
): [number, number] | undefined {
  const { kind, rows, columns } = layout;
  const needed = { marks: 3, drop: 4, stones: Number(params.connect) }[kind];
  if (!needed) return undefined;
  const at = (row: number, column: number) =>
    row < rows && column >= 0 && column < columns ? board[row * columns + column] : 0;
  // Cells come in reading order, so the first that starts a row is that row's end.
  for (const [cell, piece] of board.entries()) {
    const [row, column] = [Math.floor(cell / columns), cell % columns];
    for (const [down, across] of piece ? DIRECTIONS : []) {
      let length = 1;
      while (at(row + length * down, column + length * across) === piece) length++;
      if (length >= needed) return [cell, cell + (length - 1) * (down * columns + across)];
    }
  }
  return undefined;
}

export function columnNames({ kind, columns }: Layout): string[] {
  return [
    ...(kind === "go" ? "abcdefghjklmnopqrst" : "abcdefghijklmnopqrstuvwxyz").slice(0, columns),
  ];
}

export function rowNames({ kind, rows }: Layout): string[] {
  return Array.from({ length: rows }, (_, row) =>
    String(kind === "go" || kind === "drop" ? rows - row : row + 1),
  );
}
