/** The grid world's map, in a box of 100 by 100. On a card, a large map shows the walker's part. */

import { amount } from "../locales/values";
import { cellSize, cellsOf, centreOf, partAround } from "./geometry";
import type { PictureProps } from "./types";

const KINDS: Record<string, string> = { "#": "wall", "+": "goal", "-": "pit" };
/** By action: up, right, down, left. */
const HEADINGS = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
] as const;
const [WHOLE_ON_A_CARD, PART_ON_A_CARD] = [8, 5];
/** With more rows or columns, a figure would be too small to read, and colour stands for it. */
export const MOST_WITH_FIGURES = 6;

/** What each cell pays, if that is not what most free cells pay. */
export function rewardsOf({ params }: PictureProps["game"]): (cell: number) => number | null {
  const marks = (params.map as string[]).join("");
  const rewards = (params.rewards as number[][]).flat();
  const sorted = rewards.filter((_, cell) => !KINDS[marks.charAt(cell)]).sort((a, b) => a - b);
  const usual = sorted[Math.floor(sorted.length / 2)];
  return (cell) => {
    const mark = marks.charAt(cell);
    if ("+-".includes(mark)) return rewards[cell] ?? Number(`${mark}1`);
    return mark === "#" || rewards[cell] === usual ? null : (rewards[cell] ?? null);
  };
}

export function World({ game, board: [at = 0, heading = -1], mini }: PictureProps) {
  const isCut = mini && Math.max(game.layout.rows, game.layout.columns) > WHOLE_ON_A_CARD;
  const layout = isCut ? partAround(game.layout, at, PART_ON_A_CARD) : game.layout;
  const [size, cells, rewardAt] = [cellSize(layout), cellsOf(layout), rewardsOf(game)];
  const marks = (game.params.map as string[]).join("");
  const kinds = cells.map((cell) => {
    const reward = rewardAt(cell);
    return KINDS[marks.charAt(cell)] ?? (reward === null ? "free" : reward > 0 ? "gain" : "cost");
  });
  const square = (cell: number) =>
    `M${centreOf(layout, cell).join(" ")}m${-size / 2} ${-size / 2}h${size}v${size}h${-size}z`;
  const [x, y] = centreOf(layout, at);
  const radius = Math.max(size * (mini ? 0.3 : 0.15), mini ? 5 : 1.4);
  const [dx, dy] = HEADINGS[heading] ?? [0, 0];
  const hasFigures = !mini && size >= 100 / MOST_WITH_FIGURES;
  return (
    <>
      {[...new Set(kinds)].map((kind) => (
        <path
          key={kind}
          class={`cells ${kind}`}
          d={cells.flatMap((cell, place) => (kinds[place] === kind ? square(cell) : [])).join("")}
          stroke-width={Math.min(0.4, size / 20)}
        />
      ))}
      {(hasFigures ? cells : []).map((cell) => {
        const [reward, [left, top]] = [rewardAt(cell), centreOf(layout, cell)];
        const figure = reward === null ? "" : amount(reward);
        return (
          figure && (
            <text
              key={cell}
              x={left}
              y={top}
              font-size={size * Math.min(0.34, 1.3 / figure.length)}
            >
              {figure}
            </text>
          )
        );
      })}
      {heading >= 0 && (
        <path
          class="walker"
          d={`M${x + 2.3 * radius * dx} ${y + 2.3 * radius * dy}L${x + radius * dy} ${y - radius * dx}L${x - radius * dy} ${y + radius * dx}z`}
        />
      )}
      <circle class="walker" cx={x} cy={y} r={radius} />
    </>
  );
}
