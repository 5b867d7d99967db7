/** The rollout, trailing off its leaf into a strip that is plainly not part of the tree. */

import { useMemo } from "preact/hooks";
import type { StepRecord, Summary } from "../../api/types";
import { filledCell, hasPicture } from "../../boards/geometry";
import { Picture } from "../../boards/Picture";
import { text } from "../../locales";
import { moveName, outcomeName, playerName } from "../../locales/names";
import { valueText } from "../../locales/values";
import type { Frame } from "../../state/frames";
import { estimateText, resultHolder } from "../../state/holders";
import type { Scene } from "../../state/scenes";
import type { Arrangement } from "../layout/shapes";
import { LINE, STRIP, slotWidth } from "../layout/sizes";
import { curve } from "./Drawing";
import { Label, wrap } from "./Label";

type Strip = NonNullable<Arrangement["strip"]>;

interface Props {
  scene: Scene;
  step: StepRecord;
  frame: Frame | null;
  /** The leaf's board after each move, starting with none. */
  boards: number[][];
  arranged: Arrangement;
}

/** How many rollout moves a frame has seen; -1 before the rollout. */
function playedBy({ simulation }: StepRecord, frame: Frame | null): number {
  if (!frame || frame.phase === "backup") return simulation.moves.length;
  return frame.phase === "simulate" ? frame.index : -1;
}

/** The moves to draw, counted from 1. Too many for the slots lose their middle, marked by a 0. */
function movesShown(count: number, slots: number): number[] {
  const all = Array.from({ length: count }, (_, index) => index + 1);
  if (count <= slots) return all;
  const head = Math.floor((slots - 1) / 2);
  return [...all.slice(0, head), 0, ...all.slice(head + 1 - slots)];
}

function sourceLine(
  scene: Scene,
  { simulation: { source, returns, outcomes, is_typed } }: StepRecord,
): string {
  const t = text();
  const { summary, path } = scene;
  const isListed = source === "given" && !is_typed;
  const player = isListed ? resultHolder(scene) : (path.at(-1)?.to_play ?? 0);
  const value = t.valueFor(valueText(returns[player] ?? 0, summary), playerName(player, summary));
  if (source === "network") return t.stripNetwork(value);
  if (source === "score") return t.stripScore(valueText(returns[0] ?? 0, summary));
  if (is_typed) return t.stripValue(value);
  if (source === "given") return t.stripGiven(value, outcomes.length);
  if (source === "terminal" && summary.values.has_rewards && !returns.some(Boolean))
    return t.stripNothingLeft;
  if (source === "trace") return t.stripTrace(value);
  return (source === "proof" ? t.stripProof : t.stripTerminal)(outcomeName(returns, summary));
}

function Step({
  game,
  boards,
  move,
  size,
  isOver,
}: {
  game: Summary;
  boards: number[][];
  move: number;
  size: number;
  isOver: boolean;
}) {
  const picture = useMemo(() => {
    const board = boards[move] ?? [];
    const last = filledCell(game.layout, boards[move - 1], board);
    return <Picture game={game} board={board} last={last} isOver={isOver} mini />;
  }, [boards, move, isOver]);
  return (
    <g transform={`translate(${-size / 2} 0) scale(${size / 100})`}>
      {picture}
      <rect class="rim" width={100} height={100} rx={4} />
    </g>
  );
}

function Moves({ scene, step, boards, strip, played }: Props & { strip: Strip; played: number }) {
  const t = text();
  const { summary } = scene;
  const { moves, outcomes, is_cut } = step.simulation;
  const ending = is_cut
    ? t.cutResult(estimateText(scene, step.simulation))
    : outcomeName(outcomes[0] ?? [], summary);
  const slot = slotWidth(summary, strip.board);
  const inner = strip.width - 2 * STRIP.pad;
  const shown = movesShown(moves.length, Math.max(2, Math.floor((inner - STRIP.result) / slot)));
  const left = -(shown.length * slot + STRIP.result) / 2;
  const body = strip.height - STRIP.caption - 8;
  const isDone = played === moves.length;
  const lines = wrap(isDone ? ending : "?", STRIP.result - 14, 12, body > 50 ? 3 : 2);
  const result = {
    width: STRIP.result - STRIP.gap,
    height: Math.min(body, lines.length * LINE + 12),
  };
  const hasBoards = hasPicture(summary.layout);
  return (
    <>
      <Label
        class="title"
        words={t.rolloutStrip(Math.max(0, played), moves.length)}
        room={inner}
        size={11}
        y={STRIP.caption / 2 + 1}
        bold
        isFigure
      />
      {shown.map(
        (move, index) =>
          (move || (shown[index - 1] ?? 0) + 1) <= played && (
            <g
              key={move}
              class="move"
              data-move={move || undefined}
              transform={`translate(${left + (index + 0.5) * slot} ${STRIP.caption + 2})`}
            >
              {move > 0 && hasBoards && (
                <Step
                  game={summary}
                  boards={boards}
                  move={move}
                  size={strip.board}
                  isOver={isDone && !is_cut && move === moves.length}
                />
              )}
              <Label
                class={move ? "label" : "skipped"}
                words={
                  move
                    ? moveName(moves[move - 1]?.label ?? "") + (moves[move - 1]?.forced ? "!" : "")
                    : t.skippedMoves(moves.length - shown.length + 1)
                }
                room={slot - 4}
                size={11}
                y={
                  move && hasBoards
                    ? strip.board + LINE / 2 + 1
                    : (hasBoards ? strip.board : body) / 2
                }
                isFigure={!move}
              />
            </g>
          ),
      )}
      <g
        class={isDone ? "result" : "result ahead"}
        transform={`translate(${-left - result.width / 2} ${STRIP.caption + 2 + Math.max(result.height, hasBoards ? strip.board : body) / 2})`}
      >
        <rect x={-result.width / 2} y={-result.height / 2} {...result} rx={6} />
        {lines.map((line, row) => (
          <Label
            key={row}
            words={line}
            room={result.width - 8}
            size={12}
            y={(row - (lines.length - 1) / 2) * LINE}
            bold
          />
        ))}
      </g>
    </>
  );
}

export function Rollout(props: Props) {
  const { scene, step, frame, arranged } = props;
  const { strip, trail } = arranged;
  if (!strip) return null;
  const played = playedBy(step, frame);
  const way = trail.map((to, index) => {
    const from = trail[index - 1];
    return from ? curve(from, to) : `M${to.x} ${to.y}`;
  });
  return (
    <g class={played < 0 ? "rollout ahead" : "rollout"}>
      <path class="trail" d={way.join("")} />
      <g transform={`translate(${strip.x} ${strip.y})`}>
        <rect class="frame" x={-strip.width / 2} width={strip.width} height={strip.height} rx={8} />
        {step.simulation.source === "rollout" && played >= 0 ? (
          <Moves {...props} strip={strip} played={played} />
        ) : (
          <Label
            class="title"
            words={played < 0 ? text().stripAhead : sourceLine(scene, step)}
            room={strip.width - 2 * STRIP.pad}
            size={12}
            y={strip.height / 2}
            bold
            isFigure
          />
        )}
      </g>
    </g>
  );
}
