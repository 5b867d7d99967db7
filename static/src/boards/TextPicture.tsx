/** A Python game's own picture: lines of text, or a grid with a tab after each cell. */

/** A monospace letter's width, and a line's height, in font sizes. */
const LETTER = 0.61;
const LINE = 1.15;

export function TextPicture({ board }: { board: number[] }) {
  const drawn = String.fromCodePoint(...board.filter(Boolean));
  const lines = drawn.replace(/^\n+|\s+$/g, (end) => (end.includes("\t") ? end : "")).split("\n");
  const ground = <rect class="ground" width={100} height={100} rx={4} />;
  if (!drawn.includes("\t")) {
    const longest = Math.max(1, ...lines.map((line) => [...line].length));
    const size = Math.min(94 / (longest * LETTER), 94 / (lines.length * LINE), 40);
    return (
      <>
        {ground}
        {lines.map((line, row) => (
          <text
            key={row}
            class="typed"
            x={50 - (longest * LETTER * size) / 2}
            y={50 + (row - (lines.length - 1) / 2) * LINE * size}
            font-size={size}
          >
            {line}
          </text>
        ))}
      </>
    );
  }
  const rows = lines.map((line) => line.split("\t").slice(0, -1));
  const columns = Math.max(1, ...rows.map((row) => row.length));
  const size = 96 / Math.max(columns, rows.length);
  return (
    <>
      {ground}
      {rows.flatMap((cells, row) =>
        cells.map((cell, column) => (
          <g
            key={`${row} ${column}`}
            transform={`translate(${50 + (column - (cells.length - 1) / 2) * size} ${50 + (row - (rows.length - 1) / 2) * size})`}
          >
            <rect class="markings" x={-size / 2} y={-size / 2} width={size} height={size} />
            <text font-size={size * Math.min(0.8, 1.3 / [...cell].length)}>{cell}</text>
          </g>
        )),
      )}
    </>
  );
}
