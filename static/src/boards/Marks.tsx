/** What is drawn over a grid's pieces: its moves' figures, a line of play, and ownership. */

import type { Layout, Summary } from "../api/types";
import { percent, signed } from "../locales/numbers";
import { valueText, winRate } from "../locales/values";
import { valueColour } from "../ui/colours";
import { cellSize, centreOf, isLarge, isWooden } from "./geometry";
import type { Spot } from "./types";

interface Placed {
  spot: Spot;
  cell: number;
}

/** On wood, so many moves get figures. The others with a share worth seeing get a small mark. */
const [MOST_WITH_FIGURES, LEAST_WEIGHT] = [8, 0.004];

/** Square, so that it is never taken for a piece. */
function Square({ half, ...rest }: { half: number; style: Record<string, string | number> }) {
  return <rect x={-half} y={-half} width={2 * half} height={2 * half} rx={half * 0.3} {...rest} />;
}

function at(layout: Layout, cell: number): string {
  return `translate(${centreOf(layout, cell).join(" ")})`;
}

/** Go players expect a win rate. Any other board shows a move's share of the visits. */
export function percentOf({ share, value }: Spot, game: Summary): string {
  return percent(game.layout.kind === "go" && value !== null ? winRate(value, game) : share);
}

/** Its colour is the move's value. */
function ByValue({ game, spot, weight }: { game: Summary; spot: Spot; weight: number }) {
  const size = cellSize(game.layout);
  const roomy = size >= 12;
  const reach = roomy ? 0.38 + 0.08 * weight : 0.08 + 0.36 * Math.sqrt(weight);
  const hasValue = size > 20 && spot.value !== null;
  return (
    <>
      <Square
        half={size * (spot.share ? reach : 0.06)}
        style={{ fill: valueColour(spot.value, game) }}
      />
      {spot.share > 0 && roomy && (
        <text y={hasValue ? -size * 0.1 : 0} font-size={Math.min(7.5, size * 0.34)}>
          {percentOf(spot, game)}
        </text>
      )}
      {hasValue && (
        <text class="mean" y={size * 0.15} font-size={size * 0.17}>
          {valueText(spot.value, game)}
        </text>
      )}
    </>
  );
}

/** The colour of a loss is lost on wood, so there the marks are blue, and deeper for more visits. */
function OnWood(props: { game: Summary; spot: Spot; weight: number; hasFigures: boolean }) {
  const { game, spot, weight, hasFigures } = props;
  const size = cellSize(game.layout);
  const { lead } = spot;
  const style = { fill: `color-mix(in srgb, #4db2ff ${100 * Math.sqrt(weight)}%, #d5ecff)` };
  if (!hasFigures) return <Square half={size * (0.1 + 0.17 * Math.sqrt(weight))} style={style} />;
  const font = Math.min(size * 0.37, isLarge(game.layout) ? 3.6 : 6);
  const figure = percentOf(spot, game);
  return (
    <>
      <Square half={size * (size > 8 ? 0.43 : 0.48)} style={style} />
      <text
        y={lead === undefined ? 0 : -font * 0.5}
        font-size={font * (figure.length > 3 ? 0.8 : 1)}
      >
        {figure}
      </text>
      {lead !== undefined && (
        <text class="mean" y={font * 0.58} font-size={font * 0.92}>
          {signed(lead, Math.abs(lead) < 9.95 ? 1 : 0)}
        </text>
      )}
    </>
  );
}

/** `most` is the largest share of any move. */
export function Heat({ game, placed, most }: { game: Summary; placed: Placed[]; most: number }) {
  const isOnWood = isWooden(game.layout);
  const shown = isOnWood
    ? placed
        .filter(({ spot }) => spot.share / most >= LEAST_WEIGHT)
        .sort(
          (a, b) => Number(b.spot.isBest) - Number(a.spot.isBest) || b.spot.share - a.spot.share,
        )
    : placed;
  return (
    <>
      {shown.map(({ spot, cell }, rank) => {
        const common = { game, spot, weight: spot.share / most };
        return (
          <g
            key={cell}
            class={spot.isBest ? "heat best" : "heat"}
            transform={at(game.layout, cell)}
          >
            {isOnWood ? (
              <OnWood {...common} hasFigures={rank < MOST_WITH_FIGURES} />
            ) : (
              <ByValue {...common} />
            )}
          </g>
        );
      })}
    </>
  );
}

/** A line's pieces, numbered from 1. One that was captured or replaced has no number. */
export function Numbered(props: { layout: Layout; board: number[]; line: (number | undefined)[] }) {
  const { layout, board, line } = props;
  const size = Math.min(9, cellSize(layout) * (isWooden(layout) ? 0.56 : 0.7));
  return (
    <>
      {line.map(
        (cell, index) =>
          cell !== undefined &&
          line.lastIndexOf(cell) === index &&
          board[cell] !== 0 && (
            <text
              key={cell}
              class={board[cell] === 1 ? "order on-first" : "order"}
              transform={at(layout, cell)}
              font-size={size}
            >
              {index + 1}
            </text>
          ),
      )}
    </>
  );
}

export function NextMove({ layout, cell }: { layout: Layout; cell: number }) {
  return <circle class="next-move" transform={at(layout, cell)} r={cellSize(layout) * 0.58} />;
}

/** A square in its owner's colour, larger where that is surer. A stone has one only if it is dead. */
export function Owners(props: { layout: Layout; board: number[]; ownership: number[] }) {
  const { layout, board, ownership } = props;
  return (
    <g class="owners">
      {ownership.map((share, cell) => {
        const owner = share > 0 ? 1 : 2;
        const half = cellSize(layout) * 0.27 * Math.abs(share);
        return (
          Math.abs(share) >= 0.1 &&
          board[cell] !== owner && (
            <g key={cell} transform={at(layout, cell)}>
              <Square half={half} style={{ fill: owner === 1 ? "#1c1f26" : "#fff" }} />
            </g>
          )
        );
      })}
    </g>
  );
}
