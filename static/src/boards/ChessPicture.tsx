/** OpenSpiel's chess and its variants, whose pictures are grids of pieces with White at the bottom. */

import type { Summary } from "../api/types";

const SIDE = 8;
const [WHITE, BLACK] = ["♔♕♖♗♘♙", "♚♛♜♝♞♟"];
/** Without it, a phone draws the pawn as an emoji. */
const AS_TEXT = "\ufe0e";

export function hasChessBoard({ game }: Pick<Summary, "game">): boolean {
  return /^openspiel:(chess|antichess|crazyhouse)(\(|$)/.test(game);
}

/** A row beyond the eighth holds the pieces in hand. */
export function ChessPicture({ rows, mini }: { rows: string[][]; mini?: boolean }) {
  const size = 100 / Math.max(SIDE, rows.length);
  const places = [...Array(SIDE).keys()];
  const darkSquares = places.flatMap((row) =>
    places
      .filter((column) => (row + column) % 2)
      .map((column) => `M${column * size} ${row * size}h${size}v${size}h${-size}z`),
  );
  // Both sides get the solid shapes, since the hollow ones let the square show through.
  const piece = (cell: string, row: number, column: number) => {
    const step = Math.min(size, 100 / (rows[row]?.length ?? 1));
    const solid = BLACK[WHITE.indexOf(cell)];
    return (
      <text
        key={`${row} ${column}`}
        class={solid ? "white" : "black"}
        x={(column + 0.5) * step}
        y={(row + 0.5) * size}
      >
        {(solid ?? cell) + AS_TEXT}
      </text>
    );
  };
  return (
    <g class="chess" font-size={size * 0.95}>
      <rect class="ground" width={SIDE * size} height={100} />
      <path class="dark" d={darkSquares.join("")} />
      {rows.flatMap((cells, row) =>
        cells.flatMap((cell, column) => (cell.trim() ? piece(cell, row, column) : [])),
      )}
      {!mini && (
        <g class="coordinates" font-size={4}>
          {places.flatMap((place) => [
            <text key={`file ${place}`} x={(place + 0.5) * size} y={103}>
              {"abcdefgh"[place]}
            </text>,
            <text key={`rank ${place}`} x={-3} y={(place + 0.5) * size}>
              {SIDE - place}
            </text>,
          ])}
        </g>
      )}
    </g>
  );
}
