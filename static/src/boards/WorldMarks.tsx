/** What the large grid world adds to its map: a walk, and each cell's value and best moves. */

import type { Cell, Summary } from "../api/types";
import { text } from "../locales";
import { moveName } from "../locales/names";
import { amount, valueText } from "../locales/values";
import { valueColour } from "../ui/colours";
import { cellSize, cellsOf, centreOf } from "./geometry";
import { MOST_WITH_FIGURES, rewardsOf } from "./World";

const MOST_WITH_ARROWS = 20;

/** Each step is set a little aside, so that a walk which doubles back can still be followed. */
function Walk({ game: { layout }, cells }: { game: Summary; cells: number[] }) {
  const aside = cellSize(layout) * 0.2;
  const points = cells.map((cell, step) => {
    const [x, y] = centreOf(layout, cell);
    const offset = step && step < cells.length - 1 ? aside : 0;
    return `${x + offset * Math.cos(2.4 * step)},${y + offset * Math.sin(2.4 * step)}`;
  });
  // A nested picture hides what leaves the part of the map that is shown.
  return (
    <svg width={100} height={100} class="walk-frame" aria-hidden="true">
      <polyline class="walk" points={points.join(" ")} />
    </svg>
  );
}

/** Drawn in a box of 100 by 100 around the cell's centre. Several arrows start from one point. */
function CellMarks({ game, cell, hasFigure }: { game: Summary; cell: Cell; hasFigure: boolean }) {
  const figure = valueText(cell.value, game);
  const shape =
    cell.best.length > 1 ? "M-3 0V-10H-9L0 -23L9 -10H3V0z" : "M-4.5 17V0H-14L0 -18L14 0H4.5V17z";
  return (
    <>
      {cell.best.map(({ action }) => (
        <path
          key={action}
          d={shape}
          data-arrow={action}
          transform={`${hasFigure ? "translate(0 -20)" : "scale(1.9)"} rotate(${90 * action})`}
        />
      ))}
      {hasFigure ? (
        <text y={23} font-size={Math.min(27, 132 / figure.length)}>
          {figure}
        </text>
      ) : (
        !cell.best.length && <circle r={9} />
      )}
    </>
  );
}

interface Props {
  game: Summary;
  cells: Cell[];
  /** The cell that the walker is in, and those that it has been on. */
  walker?: number;
  walk?: number[];
}

export function WorldMarks({ game, cells, walker, walk }: Props) {
  const { layout } = game;
  const size = cellSize(layout);
  const side = Math.max(layout.rows, layout.columns);
  const hasFigures = side <= MOST_WITH_FIGURES;
  const [shown, rewardAt] = [new Set(cellsOf(layout)), rewardsOf(game)];
  const marks = (game.params.map as string[]).join("");
  const paid = (cell: number) => rewardAt(cell) ?? 0;
  const inCell = (cell: number) =>
    `translate(${centreOf(layout, cell).join(" ")}) scale(${size / 100})`;
  return (
    <g class="world-marks">
      {cells
        .filter(({ cell }) => shown.has(cell))
        .map((cell) => (
          <g key={cell.cell} class="cell" data-cell={cell.label} transform={inCell(cell.cell)}>
            <title>
              {text().cellTitle(
                cell.label,
                valueText(cell.value, game),
                cell.best.map((move) => moveName(move.label)),
                cell.moves_left,
                "visits" in cell ? cell.visits : null,
              )}
            </title>
            <rect
              x={-50}
              y={-50}
              width={100}
              height={100}
              stroke-width={Math.min(5, 40 / size)}
              style={{ fill: valueColour(cell.value, game) }}
            />
            {side <= MOST_WITH_ARROWS && (
              <CellMarks game={game} cell={cell} hasFigure={hasFigures} />
            )}
            {hasFigures && rewardAt(cell.cell) !== null && (
              <text class="paid" x={47} y={-37} font-size={19}>
                {amount(paid(cell.cell))}
              </text>
            )}
          </g>
        ))}
      {/* Values take the colours of the goal and the pit, which then need marks of their own. */}
      {[...shown].map(
        (cell) =>
          !hasFigures &&
          /[+-]/.test(marks.charAt(cell)) && (
            <g key={cell} class="end" transform={inCell(cell)}>
              <rect x={-50} y={-50} width={100} height={100} />
              <text font-size={95}>{marks[cell] === "+" ? "+" : "−"}</text>
            </g>
          ),
      )}
      {walk && <Walk game={game} cells={walk} />}
      {/* The cell's marks hide the picture's own walker. */}
      {walker !== undefined && cells.some(({ cell }) => cell === walker) && (
        <g class="here" transform={inCell(walker)}>
          <rect x={-50} y={-50} width={100} height={100} stroke-width={110 / size} />
          {hasFigures && <circle cx={-33} cy={-33} r={10} />}
        </g>
      )}
    </g>
  );
}
