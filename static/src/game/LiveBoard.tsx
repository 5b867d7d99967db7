/** The large board: the game's position, or whichever one the search is looking at. */

import { useEffect, useRef } from "preact/hooks";
import type { BestMove, MoveReport, Ownership, Summary } from "../api/types";
import { Board } from "../boards/Board";
import { filledCell, isGrid, isLarge, isWooden } from "../boards/geometry";
import type { Spot } from "../boards/types";
import { Terms } from "../glossary/Terms";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { moveName, outcomeName, playerName } from "../locales/names";
import { rootMoves } from "../state/figures";
import { activeNode } from "../state/frames";
import { play } from "../state/game";
import { canSearch, opener, viewer } from "../state/lab";
import { cellsAt } from "../state/maps";
import { jump } from "../state/player";
import { answerWith, openChoice } from "../state/predictions";
import type { Scene } from "../state/scenes";
import { useFetched } from "../state/useFetched";
import { Arms } from "./Arms";
import { GoFacts, hasLead, showsOwnership } from "./GoFacts";
import { hasMoveAxis, MoveAxis } from "./MoveAxis";
import { isLineTapped, tapLine } from "./tapping";

const ROUTE_LETTERS = 7;
const SAMPLED_SHOWN = 3;
const PREVIEW_LENGTH = { small: 6, large: 16 };

function rootSpots({ summary }: Scene, ranking: BestMove): Spot[] {
  const children = new Map(ranking.children.map((child) => [child.action, child]));
  const total = ranking.children.reduce((sum, child) => sum + child.visits, 0) || 1;
  const moves = rootMoves(summary, ranking);
  const isCut = summary.traits.samples_moves && children.size > 0;
  return (isCut ? moves.slice(0, SAMPLED_SHOWN) : moves).map(({ action, label }) => ({
    action,
    label,
    share: (children.get(action)?.visits ?? 0) / total,
    value: children.get(action)?.value ?? null,
    lead: children.get(action)?.score_lead,
    isBest: action === ranking.action,
  }));
}

/** The position inside the tree or the rollout that this frame is about; null for the root. */
function lookingAhead(scene: Scene) {
  const [{ step }, frame] = [scene, viewer.frame.value];
  if (!step || !frame || frame.phase === "backup") return null;
  const depth = scene.path.findIndex((node) => node.id === activeNode(step, frame));
  const rollout = frame.phase === "simulate" ? viewer.rollout.value.slice(1, frame.index + 1) : [];
  const boards = [...scene.path.slice(0, depth + 1).map((node) => node.board), ...rollout];
  const policy = frame.phase === "simulate" ? step.simulation.priors : [];
  if (boards.length < 2 && !policy.length) return null;
  const names = scene.path.slice(1, depth + 1).map((node) => clip(moveName(node.label ?? ""), 5));
  const count = [3, 2].find((most) => names.slice(-most).join("").length <= ROUTE_LETTERS) ?? 1;
  const kept = names.length > 3 ? Math.min(count, 2) : count;
  const route = (names.length > kept ? ["…", ...names.slice(-kept)] : names).join(" › ");
  const t = text();
  return {
    phase: frame.phase,
    caption: policy.length
      ? step.simulation.source === "given"
        ? t.givenPriors
        : t.policyShown
      : rollout.length
        ? t.inRollout(frame.index)
        : t.inTree(route),
    board: boards.at(-1) ?? [],
    before: boards.at(-2),
    walk: boards.map(([cell]) => cell ?? 0),
    isOver: rollout.length
      ? frame.isLast && !step.simulation.is_cut
      : scene.path[depth]?.is_terminal,
    ownership: frame.phase === "simulate" ? step.simulation.ownership : null,
    spots: policy.map((move) => ({ ...move, share: move.prior, value: null })),
  };
}

/** The cell of the game's move after so many, in the games whose actions are cells. */
function cellOfAction({ line, position }: Summary, ply: number): number | undefined {
  const action = line[ply]?.action;
  return action !== undefined && action < position.board.length ? action : undefined;
}

function lastCell(summary: Summary): number | undefined {
  const { layout, position, ply } = summary;
  const action = cellOfAction(summary, ply - 1);
  if (action === undefined || !isGrid(layout) || layout.kind === "queens") return undefined;
  return layout.kind === "drop"
    ? position.board.findIndex((piece, cell) => piece && cell % layout.columns === action)
    : action;
}

export function LiveBoard({ scene, ranking }: { scene: Scene; ranking: BestMove }) {
  const t = text();
  const { summary } = scene;
  const { position } = summary;
  const hovered = viewer.hoveredAction.value;
  const searched = ranking.children.some((child) => child.action === hovered && child.visits);
  const report = useFetched<MoveReport>(scene, searched ? `moves/${hovered}` : null, {
    at: scene.iteration,
  });
  const owned = useFetched<Ownership>(
    scene,
    showsOwnership.value && ranking.children.some(hasLead) ? "ownership" : null,
    {
      at: ranking === scene.best ? scene.iteration : scene.iteration - 1,
    },
  );
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isLineTapped.value) box.current?.scrollIntoView({ block: "nearest" });
  }, [isLineTapped.value && report]);
  const isBandit = summary.layout.kind === "bandit";
  const ahead = !isBandit && lookingAhead(scene);
  const values = cellsAt(scene, viewer.frame.value);
  const asked = openChoice();
  // While a question is open, a click answers it, and never plays a move.
  const canPlay = canSearch(summary) && !viewer.frame.value?.concealed && !isLineTapped.value;
  const onPlay = asked ? answerWith : canPlay ? play : undefined;
  const axis = hasMoveAxis(summary) && (
    <MoveAxis summary={summary} ranking={ranking} onPlay={onPlay} />
  );
  if (ahead) {
    return (
      <div class={`live-board ahead ${ahead.phase}`}>
        <p class="caption">
          <span>{ahead.caption}</span>
          <button
            type="button"
            class="link"
            aria-label={t.backToPosition}
            onClick={() => jump({ iteration: scene.iteration })}
          >
            {t.backBriefly}
          </button>
        </p>
        <Board
          game={{ ...summary, position: { ...position, board: ahead.board } }}
          onPlay={asked && answerWith}
          board={ahead.board}
          isOver={ahead.isOver}
          spots={
            asked?.candidates.map(({ action, label }) => ({
              action,
              label,
              share: 0,
              value: null,
            })) ?? ahead.spots
          }
          ownership={showsOwnership.value ? ahead.ownership : null}
          walk={ahead.walk}
          cells={values}
          last={filledCell(summary.layout, ahead.before, ahead.board)}
        />
        {axis}
      </div>
    );
  }
  const large = isLarge(summary.layout);
  const line = report?.node ? [report.node, ...report.line] : [];
  const preview = line.slice(0, PREVIEW_LENGTH[large ? "large" : "small"]);
  const cells = preview.map((node, index) =>
    filledCell(summary.layout, preview[index - 1]?.board ?? position.board, node.board),
  );
  let caption = t.toPlay(playerName(position.to_play ?? 0, summary), summary.players);
  if (position.returns) caption = t.gameEnded(outcomeName(position.returns, summary, true));
  if (preview.length)
    caption = t.expectedLine(preview.map((node) => clip(moveName(node.label ?? ""), 8)).join(" "));
  return (
    <div ref={box} class={`live-board ${position.returns ? "over" : ""}`}>
      <p class="caption">
        <span>{caption}</span>
        {isLineTapped.value && (
          <button
            type="button"
            class="link"
            aria-label={t.backToPosition}
            onClick={() => tapLine(null)}
          >
            {t.backBriefly}
          </button>
        )}
        {!preview.length && ranking.children.some(({ visits }) => visits > 0) && (
          <small class="key">
            <Terms>{summary.layout.kind === "go" ? t.percentIsRate : t.percentIsShare}</Terms>
          </small>
        )}
        {!preview.length && <GoFacts summary={summary} ranking={ranking} />}
        {summary.layout.kind === "world" && !preview.length && (
          <button type="button" class="link" onClick={opener("settings")}>
            {t.editMap}
          </button>
        )}
      </p>
      {isBandit && !position.is_terminal && <Arms scene={scene} ranking={ranking} />}
      <Board
        game={summary}
        walk={
          preview.length ? [position, ...preview].map(({ board: [cell] }) => cell ?? 0) : undefined
        }
        board={preview.at(-1)?.board ?? position.board}
        isOver={preview.at(-1)?.is_terminal ?? position.is_terminal}
        last={preview.length ? undefined : lastCell(summary)}
        next={isWooden(summary.layout) ? cellOfAction(summary, summary.ply) : undefined}
        ownership={preview.length ? null : owned?.ownership}
        cells={values}
        spots={rootSpots(scene, ranking)}
        line={preview.length && isGrid(summary.layout) ? cells : undefined}
        onPlay={onPlay}
        onHover={(action) => {
          viewer.hoveredAction.value = action;
        }}
      />
      {axis}
    </div>
  );
}
