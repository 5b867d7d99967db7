/** The large board: a position, with figures on its moves, which can be clicked. */

import { useState } from "preact/hooks";
import type { Cell, Summary } from "../api/types";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { moveName } from "../locales/names";
import { valueColour } from "../ui/colours";
import { Segments } from "../ui/controls";
import { hasChessBoard } from "./ChessPicture";
import {
  cellOf,
  cellSize,
  cellsOf,
  centreOf,
  columnNames,
  hasPicture,
  isGrid,
  isLarge,
  partAround,
  rowNames,
} from "./geometry";
import { Heat, NextMove, Numbered, Owners, percentOf } from "./Marks";
import { Picture } from "./Picture";
import type { Spot } from "./types";
import { MOST_WITH_FIGURES } from "./World";
import { WorldMarks } from "./WorldMarks";

interface Props {
  game: Summary;
  board: number[];
  last?: number;
  isOver?: boolean;
  spots: Spot[];
  /** Cells to number from 1, in place of the spots' figures. */
  line?: (number | undefined)[];
  /** The cell that the game's next move filled. */
  next?: number;
  /** By cell, from -1 for White to 1 for Black. */
  ownership?: number[] | null;
  /** The cells that a grid world's walker has been on. */
  walk?: number[];
  /** A grid world's values. */
  cells?: Cell[];
  onPlay?: (action: number) => void;
  onHover?: (action: number | null) => void;
}

const [NEAR, WHOLE_AT_FIRST] = [5, 12];
const FEW_MOVES = 8;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** On a large map, only every few rows and columns are named. */
function Coordinates({ game: { layout } }: { game: Summary }) {
  const cell = cellSize(layout);
  const every = layout.kind === "world" ? Math.ceil((layout.columns > 26 ? 10 : 6) / cell) : 1;
  const size = isLarge(layout) ? 2.5 : Math.min(4.6, cell * every * 0.72);
  const gap = isLarge(layout) ? 2 : 3.1;
  const [left, top] = centreOf(layout, cellsOf(layout)[0] ?? 0);
  return (
    <g class="coordinates" font-size={size}>
      {columnNames(layout).map(
        (name, column) =>
          column % every === 0 && (
            <text key={name} x={left + column * cell} y={50 + (cell * layout.rows) / 2 + gap}>
              {name}
            </text>
          ),
      )}
      {rowNames(layout).map(
        (name, row) =>
          row % every === 0 && (
            <text key={name} x={-gap} y={top + row * cell}>
              {name}
            </text>
          ),
      )}
    </g>
  );
}

/** A map that is too large for figures can be seen whole, or in the part round one cell. */
function usePart(game: Summary, cell: number) {
  const side = game.layout.kind === "world" ? Math.max(game.layout.rows, game.layout.columns) : 0;
  const [isNear, setNear] = useState<boolean | null>(null);
  if (side <= MOST_WITH_FIGURES) return { game, toggle: null };
  const near = isNear ?? side > WHOLE_AT_FIRST;
  const toggle = (
    <Segments
      label={text().params.map ?? ""}
      value={near}
      options={[
        [true, text().mapParts.near],
        [false, text().mapParts.whole],
      ]}
      onChange={setNear}
    />
  );
  return { game: near ? { ...game, layout: partAround(game.layout, cell, NEAR) } : game, toggle };
}

/** A position to look at, with its coordinates. */
export function LargeBoard({ game, ...rest }: Pick<Props, "game" | "board" | "last" | "isOver">) {
  const isWorld = game.layout.kind === "world";
  const part = isWorld ? partAround(game.layout, rest.board[0] ?? 0, WHOLE_AT_FIRST) : game.layout;
  const shown = { ...game, layout: part };
  return (
    <svg class="large-board" viewBox="-7 -1 108 108" aria-hidden="true">
      <Picture game={shown} {...rest} />
      {(isGrid(part) || isWorld) && <Coordinates game={shown} />}
    </svg>
  );
}

/** A grid world's values to look at, in a box of the map's own height. */
export function ValueMap({
  cells,
  label,
  ...props
}: {
  game: Summary;
  cells: Cell[];
  label: string;
}) {
  const { game, toggle } = usePart(props.game, props.game.position.board[0] ?? 0);
  const height = game.layout.rows * cellSize(game.layout);
  const box = [-7, 49 - height / 2, 108, height + 8];
  return (
    <figure class="value-map">
      <figcaption>{label}</figcaption>
      <svg class="large-board" viewBox={box.join(" ")} role="img" aria-label={label}>
        <Picture game={game} board={game.position.board} />
        <Coordinates game={game} />
        <WorldMarks game={game} cells={cells} walker={game.position.board[0]} />
      </svg>
      {toggle}
    </figure>
  );
}

export function Board(props: Props) {
  const { board, last, next, isOver, spots, line, walk, cells = [] } = props;
  const { ownership, onPlay, onHover } = props;
  const { game, toggle } = usePart(props.game, board[0] ?? 0);
  const t = text();
  const { layout } = game;
  const [focused, setFocused] = useState<number | null>(null);
  const placed = spots.flatMap((spot) => {
    const cell = cellOf(layout, onPlay ? game.position.board : board, spot.action);
    return cell === null ? [] : [{ spot, cell }];
  });
  const loose = spots.filter((spot) => !placed.some((each) => each.spot === spot));
  const most = Math.max(...spots.map((spot) => spot.share), 1e-9);
  const size = cellSize(layout);
  const entry = placed.find(({ spot }) => spot.action === focused) ?? placed[0];

  const shareOf = (spot: Spot) => (spot.share > 0 ? percentOf(spot, game) : "");
  const handlers = (spot: Spot) => ({
    "aria-label": t.playMove(moveName(spot.label)),
    "data-action": spot.action,
    onClick: () => onPlay?.(spot.action),
    onPointerEnter: (event: PointerEvent) =>
      event.pointerType === "mouse" && onHover?.(spot.action),
    onPointerLeave: () => onHover?.(null),
    onFocus: () => onHover?.(spot.action),
    onBlur: () => onHover?.(null),
  });

  /** Arrow keys go to the nearest legal move in their direction. */
  const steer = (event: KeyboardEvent, from: number) => {
    const [dx, dy] = ARROWS[event.key] ?? [0, 0];
    if (!dx && !dy) return;
    event.preventDefault();
    const [x0, y0] = centreOf(layout, from);
    const ahead = placed.flatMap(({ spot, cell }) => {
      const [x, y] = centreOf(layout, cell);
      const along = (x - x0) * dx + (y - y0) * dy;
      return along > 0.1
        ? [{ spot, cost: along + 3 * Math.abs((x - x0) * dy + (y - y0) * dx) }]
        : [];
    });
    const action = ahead.sort((a, b) => a.cost - b.cost)[0]?.spot.action;
    if (action === undefined) return;
    setFocused(action);
    (event.currentTarget as Element).parentElement
      ?.querySelector<HTMLElement>(`[data-action="${action}"]`)
      ?.focus();
  };

  return (
    <div
      class={`board ${layout.kind} ${isLarge(layout) ? "large" : ""} ${hasChessBoard(game) ? "chess" : ""}`}
    >
      <div class="board-frame" hidden={!hasPicture(layout)}>
        <svg
          viewBox={layout.kind === "jumps" ? "0 33 100 34" : "0 0 100 100"}
          role="img"
          aria-label={t.board}
        >
          <Picture game={game} board={board} last={last} isOver={isOver} />
          {(isGrid(layout) || layout.kind === "world") && <Coordinates game={game} />}
          {layout.kind === "world" && (
            <WorldMarks game={game} cells={cells} walker={board[0]} walk={walk} />
          )}
          {ownership && <Owners layout={layout} board={board} ownership={ownership} />}
          {line ? (
            <Numbered layout={layout} board={board} line={line} />
          ) : (
            <Heat game={game} placed={placed} most={most} />
          )}
          {next !== undefined && !line && <NextMove layout={layout} cell={next} />}
        </svg>
        {onPlay &&
          placed.map((each) => {
            const [x, y] = centreOf(layout, each.cell);
            const height = layout.kind === "drop" ? size * layout.rows : size;
            const top = layout.kind === "drop" ? 50 - height / 2 : y - size / 2;
            return (
              <button
                key={each.spot.action}
                type="button"
                class="target"
                tabIndex={each === entry ? 0 : -1}
                style={{
                  left: `${x - size / 2}%`,
                  top: `${top}%`,
                  width: `${size}%`,
                  height: `${height}%`,
                }}
                onKeyDown={(event) => steer(event, each.cell)}
                {...handlers(each.spot)}
              />
            );
          })}
      </div>
      {toggle}
      {loose.length > 0 && (
        <div class={loose.length > FEW_MOVES ? "loose-moves many" : "loose-moves"}>
          {loose.map((spot) => (
            <button
              key={spot.action}
              type="button"
              class={spot.isBest ? "best" : undefined}
              disabled={!onPlay}
              style={{ background: valueColour(spot.value, game) }}
              {...handlers(spot)}
              aria-label={`${t.playMove(moveName(spot.label))} ${shareOf(spot)}`.trim()}
            >
              <b>{clip(moveName(spot.label), 24)}</b> {shareOf(spot)}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
