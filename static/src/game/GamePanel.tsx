/** The left-hand column: the board, the best move, the root's table and the moves played. */

import type { BestMove, Summary } from "../api/types";
import { hasChessBoard } from "../boards/ChessPicture";
import { isGrid, isLarge } from "../boards/geometry";
import { GivenControls } from "../given/GivenControls";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { moveName } from "../locales/names";
import { isGiven } from "../locales/values";
import { newGame } from "../settings/carrying";
import { engineSide, variationOf } from "../state/activity";
import { isEnginesTurn } from "../state/engine";
import { leaveVariation, play } from "../state/game";
import { hasEngineMoved } from "../state/hindsight";
import { canSearch, viewer } from "../state/lab";
import { showPly } from "../state/player";
import type { Scene } from "../state/scenes";
import { Findings } from "../traces/Findings";
import { Calls, WholeText } from "./Costly";
import { EngineSide, EnginesTurn } from "./EngineSide";
import { Exploration } from "./Exploration";
import { LiveBoard } from "./LiveBoard";
import { MovesPlayed } from "./MovesPlayed";
import { RootTable } from "./RootTable";

const UNRANKED: BestMove = {
  action: null,
  leader: null,
  children: [],
  probabilities: [],
  priors_before_noise: [],
};

function BestMoveRow({ summary, ranking }: { summary: Summary; ranking: BestMove }) {
  const t = text();
  const best = ranking.children.find((child) => child.action === ranking.action);
  const { action } = ranking;
  if (summary.ply < summary.line.length) {
    return (
      <div class="best-move">
        <span>
          {t.playedHere} <b>{moveName(summary.line[summary.ply]?.label ?? "")}</b>
        </span>
        <button type="button" onClick={() => showPly(summary.line.length)}>
          {t.toLatestMove}
        </button>
      </div>
    );
  }
  if (isEnginesTurn(summary)) return <EnginesTurn />;
  if (summary.position.is_terminal) {
    return (
      <div class="best-move">
        <button type="button" class="primary" onClick={() => newGame()}>
          {t.playAgain}
        </button>
      </div>
    );
  }
  return (
    <div class="best-move">
      <span>
        {summary.search.final_move === "sample" ? t.sampledMove : t.bestMove}{" "}
        <b>{best ? clip(moveName(best.label ?? ""), 12) : t.noneYet}</b>
      </span>
      <button
        type="button"
        hidden={!canSearch(summary) || (action === null && !summary.iterations)}
        disabled={action === null}
        onClick={() => action !== null && play(action)}
      >
        {t.playIt}
      </button>
    </div>
  );
}

function Reuse({ summary }: { summary: Summary }) {
  const last = summary.line[summary.ply - 1];
  if (!last?.visits) return null;
  const { nodes, visits, kept_nodes, kept_visits } = last;
  return (
    <p class="reuse" style={{ "--share": `${(100 * kept_visits) / visits}%` }}>
      {text().reuse(kept_nodes, kept_visits, nodes - kept_nodes, visits - kept_visits)}
    </p>
  );
}

function LeaveVariation() {
  const from = variationOf.value;
  if (!from) return null;
  return (
    <p class="best-move">
      <span>{text().variation(from.ply)}</span>
      <button type="button" onClick={leaveVariation}>
        {text().backToPosition}
      </button>
    </p>
  );
}

/** Beside a large board, the search's moves have a region of their own. */
export function GamePanel({ scene }: { scene: Scene }) {
  const t = text();
  const { summary } = scene;
  // What the engine's search has left of the user's own moves would give them away.
  const isUsersTurn = hasEngineMoved.value && !summary.position.is_terminal;
  const ranking = isUsersTurn ? UNRANKED : (viewer.ranking.value ?? scene.best);
  const isApart = hasBoardColumn(summary);
  const candidates = !isUsersTurn && (
    <>
      <LeaveVariation />
      <BestMoveRow summary={summary} ranking={ranking} />
      <Exploration summary={summary} />
      <RootTable key={scene.searchKey} scene={scene} ranking={ranking} />
      {engineSide.value === "none" && <Reuse summary={summary} />}
    </>
  );
  return (
    <>
      <section class={summary.trace ? "game-panel traced" : "game-panel"} aria-label={t.game}>
        {summary.costly ? (
          <>
            <WholeText scene={scene} />
            <Calls summary={summary} />
          </>
        ) : (
          (summary.trace?.is_replayed ?? true) && <LiveBoard scene={scene} ranking={ranking} />
        )}
        {summary.trace && <Findings scene={scene} />}
        {isGiven(summary) && canSearch(summary) && (
          <GivenControls key={summary.view_id} summary={summary} />
        )}
        {isUsersTurn && <LeaveVariation />}
        {!isApart && (candidates || <div class="scroll" />)}
        <MovesPlayed summary={summary} />
        {summary.id && !summary.trace && !summary.costly && <EngineSide summary={summary} />}
      </section>
      {isApart && candidates && (
        <section class="game-panel candidates" aria-label={t.candidates}>
          {candidates}
        </section>
      )}
    </>
  );
}

/** A game against the engine gets a large board too. A trace keeps its column for the findings. */
export function hasBoardColumn(summary: Summary): boolean {
  const { layout, trace, players } = summary;
  const isPlayed = typeof engineSide.value === "number" && players > 1 && isGrid(layout);
  return (isLarge(layout) || hasChessBoard(summary) || isPlayed) && !trace;
}
