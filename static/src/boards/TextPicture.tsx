/** A Python game's own picture: lines of text, or a grid with a tab after each cell. */

import { ChessPicture, hasChessBoard } from "./ChessPicture";
import type { PictureProps } from "./types";

/** A monospace letter's width, and a line's height, in font sizes. */
const LETTER = 0.61;
const LINE = 1.15;

const WIDE =
  /\p{Emoji_Presentation}|\ufe0f|[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const NOT_ASCII = /[^ -~]/;

/** In letters, as a terminal counts them: a Chinese character or an emoji takes two. */
export function widthOf(line: string): number {
  if (!NOT_ASCII.test(line)) return line.length;
  const letters = [...new Intl.Segmenter().segment(line)];
  return letters.reduce((sum, { segment }) => sum + (WIDE.test(segment) ? 2 : 1), 0);
}

function Lines({ lines }: { lines: string[] }) {
  const widths = lines.map(widthOf);
  const longest = Math.max(1, ...widths);
  const size = Math.min(94 / (longest * LETTER), 94 / (lines.length * LINE), 40);
  return lines.map((line, row) => (
    <text
      key={row}
      class="typed"
      x={50 - (longest * LETTER * size) / 2}
      y={50 + (row - (lines.length - 1) / 2) * LINE * size}
      font-size={size}
      // Other letters may come from another font, of any width.
      textLength={NOT_ASCII.test(line) ? (widths[row] ?? 0) * LETTER * size : undefined}
    >
      {line}
    </text>
  ));
}

function Cells({ rows }: { rows: string[][] }) {
  const columns = Math.max(1, ...rows.map((row) => row.length));
  const size = 96 / Math.max(columns, rows.length);
  return rows.flatMap((cells, row) =>
    cells.map((cell, column) => (
      <g
        key={`${row} ${column}`}
        transform={`translate(${50 + (column - (cells.length - 1) / 2) * size} ${50 + (row - (rows.length - 1) / 2) * size})`}
      >
        <rect class="markings" x={-size / 2} y={-size / 2} width={size} height={size} />
        <text font-size={size * Math.min(0.8, 1.3 / widthOf(cell))}>{cell}</text>
      </g>
    )),
  );
}

export function TextPicture({ game, board, mini }: PictureProps) {
  const drawn = String.fromCodePoint(...board.filter(Boolean));
  const lines = drawn.replace(/^\n+|\s+$/g, (end) => (end.includes("\t") ? end : "")).split("\n");
  const rows = drawn.includes("\t") && lines.map((line) => line.split("\t").slice(0, -1));
  if (rows && hasChessBoard(game)) return <ChessPicture rows={rows} mini={mini} />;
  return (
    <>
      <rect class="ground" width={100} height={100} rx={4} />
      {rows ? <Cells rows={rows} /> : <Lines lines={lines} />}
    </>
  );
}
