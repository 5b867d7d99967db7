/** Where things are on a board, which is drawn in a box of 100 by 100. */

import type { Layout } from "../api/types";

const GRIDS = ["marks", "drop", "discs", "stones", "go", "queens"];

export function isGrid(layout: Layout): boolean {
  return GRIDS.includes(layout.kind);
}

/** Traces, and Python games that draw nothing, have only their moves' labels to show. */
export function hasPicture({ kind }: Layout): boolean {
  return kind !== "labels" && kind !== "prose";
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
