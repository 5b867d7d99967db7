/** One node: its move, its position, its visits, and its value with whose that is. */

import { useMemo } from "preact/hooks";
import type { Summary } from "../../api/types";
import { hasPicture } from "../../boards/geometry";
import { Picture } from "../../boards/Picture";
import { text } from "../../locales";
import { nodeLabel, playerName, provenName, shortPlayerName } from "../../locales/names";
import { compact, percent, short, signed } from "../../locales/numbers";
import { isRecomputed, usesPriors, valueText } from "../../locales/values";
import type { ShownNode } from "../../state/holders";
import { valueColour } from "../../ui/colours";
import { decimals } from "../../ui/Formula";
import type { Zoom } from "../camera";
import type { Card } from "../layout/shapes";
import { INSET, isFine, LINE, pictureSize, pillHeight } from "../layout/sizes";
import { chanceShape } from "./chance";
import { fits, Label, wrap } from "./Label";

interface FaceProps {
  node: ShownNode;
  game: Summary;
  card: Card;
  /** The cell that the move into it filled. */
  last?: number;
  /** Show what a student works from: the value sum in place of a mean, or a value more exactly. */
  isExercise?: boolean;
}

/** A part of a card: `x` is its middle, and `y` its top. */
type Part = FaceProps & { x?: number; y: number; width: number };

const SMALLEST_FINE_BOARD = 28;
const ARROWS = new Map<string | null, string>(
  Object.entries({ up: "↑", right: "→", down: "↓", left: "←" }),
);
const GOLDEN_ANGLE = 137.5;

/** A trace may say more of a node than its move. */
function withText(node: ShownNode, game: Summary): string {
  const name = nodeLabel(node.label, game);
  return !node.text
    ? name
    : node.text.includes(name) && name.length > 3
      ? node.text
      : `${name}: ${node.text}`;
}

function Position({ node, game, last, x = 0, y, width }: Part) {
  const picture = useMemo(
    () => <Picture game={game} board={node.board} last={last} isOver={node.is_terminal} mini />,
    [node.board.join(), last, game.view_id],
  );
  return <g transform={`translate(${x - width / 2} ${y}) scale(${width / 100})`}>{picture}</g>;
}

/** The move, and under PUCT its prior. An exercise has that in its tables. */
function Move({ node, game, isExercise, x = 0, y, width }: Part) {
  const prior = usesPriors(game) && width >= 40 && !isExercise ? node.prior : null;
  const [own, middle] = [prior === null ? width : Math.max(width * 0.52, width - 24), y + LINE / 2];
  const name = game.layout.kind === "prose" ? withText(node, game) : nodeLabel(node.label, game);
  return (
    <>
      <Label
        class="label"
        words={isExercise || fits(name, own, 9, true) ? name : (ARROWS.get(node.label) ?? name)}
        room={own}
        size={12}
        x={x - (width - own) / 2}
        y={middle}
        bold
      />
      {prior !== null && (
        <Label
          class="prior"
          words={percent(prior)}
          room={width - own - 1}
          size={10}
          x={x + own / 2}
          y={middle}
          isFigure
        />
      )}
    </>
  );
}

function withVirtual(visits: number, virtual: number): string {
  return virtual ? `${compact(visits)}+${compact(virtual)}` : compact(visits);
}

/** The move's visits, and after a slash its position's if other moves lead there too. */
function visitsText(node: ShownNode, game: Summary, width: number): string {
  const { visits, virtual, position_visits = visits, positionVirtual, value_sum } = node;
  const own = withVirtual(visits, virtual);
  if (position_visits > visits || positionVirtual > virtual) {
    const both = `${own}/${withVirtual(position_visits, positionVirtual)}`;
    return !virtual && fits(`n=${both}`, width, 10) ? `n=${both}` : both;
  }
  if (virtual) return own;
  const countsWins = game.given && !game.given.evaluates && !game.values.has_rewards;
  return countsWins && !isRecomputed(game) ? `${short(value_sum, 2)}/${own}` : `n=${own}`;
}

function Visits({ node, game, x, y, width }: Part) {
  const { virtual } = node;
  return (
    <Label
      class={virtual ? "visits virtual" : "visits"}
      words={visitsText(node, game, width)}
      room={width}
      size={11}
      x={x}
      y={y + LINE / 2}
      bold={virtual > 0}
      isFigure
    />
  );
}

function Holder({ node, game, x, y, width }: Part) {
  const { forPlayer } = text();
  const brief = shortPlayerName(node.holder, game);
  const ways = [forPlayer(playerName(node.holder, game)), forPlayer(brief)];
  const words = ways.find((each) => fits(each, width, 8.5)) ?? brief;
  return game.players > 1 ? (
    <Label class="holder" words={words} room={width} size={10} x={x} y={y} isFigure />
  ) : null;
}

function Value({ height, ...part }: Part & { height: number }) {
  const { node, game, isExercise, x = 0, y, width } = part;
  const value = !isExercise
    ? valueText(node.value, game)
    : isRecomputed(game)
      ? signed(node.value, decimals(node.value ?? 0))
      : `Σ ${short(node.value_sum, 4)}`;
  const hasTwoLines = height > 1.5 * LINE;
  return (
    <>
      <rect
        class="pill"
        x={x - width / 2}
        y={y}
        width={width}
        height={height}
        rx={4}
        style={{ fill: valueColour(node.proven ?? node.value, game) }}
      />
      <Label
        class="mean"
        words={node.proven === null ? value : provenName(node.proven, game)}
        room={width - 1}
        size={11.5}
        x={x}
        y={y + (hasTwoLines ? 7 : height / 2)}
        bold
        isFigure
      />
      {hasTwoLines && <Holder {...part} y={y + 18} width={width - 1} />}
    </>
  );
}

function Words({ node, game, y, width, height }: Part & { height: number }) {
  const lines = wrap(withText(node, game), width, 11, Math.floor(height / LINE));
  const top = y + (height - (lines.length - 1) * LINE) / 2;
  return (
    <>
      {lines.map((line, row) => (
        <Label
          key={row}
          class="label"
          words={line}
          room={width}
          size={11}
          y={top + row * LINE}
          bold
        />
      ))}
    </>
  );
}

function Tall(props: FaceProps) {
  const { game, card } = props;
  const [size, pill] = [pictureSize(game, card.width), pillHeight(game)];
  const width = card.width - (card.width < 40 ? INSET : 2 * INSET);
  const figures = card.height - INSET - pill - LINE;
  return (
    <>
      {hasPicture(game.layout) ? (
        <>
          <Move {...props} y={1} width={width} />
          <Position {...props} y={LINE + INSET} width={size} />
        </>
      ) : size < 2 * LINE ? (
        <Move {...props} y={INSET} width={width} />
      ) : (
        <Words {...props} y={INSET} width={width} height={size} />
      )}
      <Visits {...props} y={figures} width={width} />
      <Value {...props} y={figures + LINE} width={width} height={pill} />
    </>
  );
}

function Squat(props: FaceProps) {
  const { game, card } = props;
  const size = card.height - LINE - INSET;
  const width = card.width - size - 3 * INSET;
  const [left, right] = [INSET + (size - card.width) / 2, (card.width - width) / 2 - INSET];
  const top = (card.height - LINE - pillHeight(game)) / 2 - 1;
  return (
    <>
      <Move {...props} x={left} y={1} width={size + INSET} />
      <Position {...props} x={left} y={LINE + 1} width={size} />
      <Visits {...props} x={right} y={top} width={width} />
      <Value {...props} x={right} y={top + LINE} width={width} height={pillHeight(game)} />
    </>
  );
}

function Row(props: FaceProps) {
  const { game, card } = props;
  const size = card.height - 4;
  const board =
    hasPicture(game.layout) && (!isFine(game) || size >= SMALLEST_FINE_BOARD) ? size : 0;
  const [visits, value, holder] = [game.search.graph ? 66 : 50, 46, game.players > 1 ? 56 : 0];
  const left = INSET - card.width / 2;
  const move = card.width - 3 * INSET - board - visits - value - holder;
  const after = left + board + INSET + move;
  const y = (card.height - LINE) / 2;
  return (
    <>
      {board > 0 && <Position {...props} x={left + board / 2} y={2} width={board} />}
      <Move {...props} x={after - move / 2} y={y} width={move - 2} />
      <Visits {...props} x={after + visits / 2} y={y} width={visits - 4} />
      <Value {...props} x={after + visits + value / 2} y={y - 1} width={value} height={LINE + 2} />
      <Holder
        {...props}
        x={after + visits + value + holder / 2 + 1}
        y={card.height / 2}
        width={holder - 4}
      />
    </>
  );
}

/** From afar, only the figures, as large as the card allows. */
function Numbers({ node, game, card: { width, height } }: FaceProps) {
  const lines = [
    ["label", nodeLabel(node.label, game)],
    ["visits", compact(node.visits)],
    ["mean", valueText(node.value, game)],
  ] as const;
  const shown = height > 60 ? lines : lines.slice(0, 1);
  return (
    <>
      {shown.map(([name, words], row) => (
        <Label
          key={name}
          class={name}
          words={words}
          room={width - 4}
          size={18}
          y={((row + 0.5) * height) / shown.length}
          bold={!row}
          isFigure={row > 0}
        />
      ))}
    </>
  );
}

/** Nodes of one position have a badge of one colour. */
function Twin({ position, card }: { position: number; card: Card }) {
  return (
    <g class="twin" data-position={position} transform={`translate(${card.width / 2 - 1} 1)`}>
      <circle r={5.5} style={{ fill: `oklch(62% 0.19 ${(position * GOLDEN_ANGLE) % 360})` }} />
      <path d="M-3 -1.4H3M-3 1.4H3" />
    </g>
  );
}

const FACES = { tall: Tall, squat: Squat, row: Row };

interface Props extends FaceProps {
  zoom: Zoom;
  /** The node's share of the top node's visits. */
  share: number;
  classes: string;
  /** It is yet to be added, so it keeps its place and shows nothing. */
  isAhead?: boolean;
}

export function NodeCard({ zoom, share, classes, isAhead, ...face }: Props) {
  const { node, game, card } = face;
  const { x, y, width, height } = card;
  const fill =
    zoom === "boards" || isAhead ? undefined : valueColour(node.proven ?? node.value, game);
  const Face = zoom === "numbers" ? Numbers : FACES[card.face];
  return (
    <g
      class={`node ${zoom} ${card.face} ${classes}`}
      data-node={node.id}
      tabindex={-1}
      style={{ transform: `translate(${x}px, ${y}px)` }}
    >
      {zoom === "dots" ? (
        <circle
          class="card"
          cy={height / 2}
          r={(Math.min(width, height) / 4) * (1 + Math.sqrt(Math.min(1, share)))}
          style={{ fill }}
        />
      ) : (
        <>
          {node.is_chance ? (
            <path class="card" d={chanceShape(card)} style={{ fill }} />
          ) : (
            <rect
              class="card"
              x={-width / 2}
              width={width}
              height={height}
              rx={node.is_terminal ? 0 : 6}
              style={{ fill }}
            />
          )}
          {!isAhead && <Face {...face} />}
          {node.position !== undefined && !isAhead && <Twin position={node.position} card={card} />}
        </>
      )}
    </g>
  );
}
