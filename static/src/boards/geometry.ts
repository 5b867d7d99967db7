/** Where things are on a board, which is drawn in a box of 100 by 100. */

import type { Layout, Summary } from "../api/types";

const GRIDS = ["marks", "drop", "discs", "stones", "go", "queens"];

export function isGrid(layout: Layout): boolean {
  return GRIDS.includes(layout.kind);
}

/** Such a board gets a column of its own. */
export function isLarge(layout: Layout): boolean {
  return layout.kind === "go" || (isGrid(layout) && Math.max(layout.rows, layout.columns) >= 9);
}

export function isWooden({ kind }: Layout): boolean {
  return kind === "go" || kind === "stones";
}

/** Traces, given trees, the bandit and Python games that draw nothing have only their moves' labels to show. */
export function hasPicture({ kind }: Layout): boolean {
  return !["labels", "prose", "bandit"].includes(kind);
}

export function cellSize({ rows, columns }: Layout): number {
  return 100 / Math.max(rows, columns);
}

/** A part of a grid, from row `top` and column `left` of one that is `stride` columns wide. */
export interface Part extends Layout {
  top?: number;
  left?: number;
  stride?: number;
}

/** At most `side` rows and columns round a cell. */
export function partAround(layout: Layout, cell: number, side: number): Part {
  const [rows, columns] = [Math.min(side, layout.rows), Math.min(side, layout.columns)];
  const start = (middle: number, length: number, whole: number) =>
    Math.max(0, Math.min(middle - Math.floor(length / 2), whole - length));
  const top = start(Math.floor(cell / layout.columns), rows, layout.rows);
  const left = start(cell % layout.columns, columns, layout.columns);
  return { ...layout, rows, columns, top, left, stride: layout.columns };
}

export function cellsOf({ rows, columns, top = 0, left = 0, stride = columns }: Part): number[] {
  return Array.from(
    { length: rows * columns },
    (_, place) => (top + Math.floor(place / columns)) * stride + left + (place % columns),
  );
}

export function centreOf(layout: Part, cell: number): [number, number] {
  const { rows, columns, top = 0, left = 0, stride = columns } = layout;
  const size = cellSize(layout);
  return [
    50 + ((cell % stride) - left - (columns - 1) / 2) * size,
    50 + (Math.floor(cell / stride) - top - (rows - 1) / 2) * size,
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

/** After z comes aa. */
export function columnNames({ kind, columns, left = 0 }: Part): string[] {
  const letters = kind === "go" ? "abcdefghjklmnopqrst" : "abcdefghijklmnopqrstuvwxyz";
  return Array.from({ length: columns }, (_, place) => {
    const column = left + place;
    return letters.charAt(Math.floor(column / 26) - 1) + letters.charAt(column % 26);
  });
}

export function rowNames({ kind, rows, top = 0 }: Part): string[] {
  return Array.from({ length: rows }, (_, row) =>
    String(kind === "go" || kind === "drop" ? rows - row : top + row + 1),
  );
}
