/** The user's own moves, variations and Undo. */

import { get } from "../api/client";
import type { Summary } from "../api/types";
import { engineSide, pauseEngine, seatEngine, variationOf } from "./activity";
import { engineTurns, isEngineDue, isEnginesTurn, willMove } from "./engine";
import { canSearch, change, isLatest, viewer } from "./lab";
import { undoable, undoReplacement } from "./replacing";
import { perform } from "./tasks";
import { adopt, create, positionOf, summaryAt } from "./workspaces";

/** From an earlier position, the game's own move steps on, and any other begins a variation. */
async function playHere(action: number): Promise<void> {
  const { summary, base } = viewer;
  const { id = "", ply, line, search, seed } = summary;
  if (action === line[ply]?.action) return viewer.open(await get<Summary>(base, { ply: ply + 1 }));
  if (!isLatest(summary)) {
    const carried = { variationOf: variationOf.value ?? { id, ply }, engineSide: engineSide.value };
    await create({ ...positionOf(summary), search, seed }, carried);
  }
  await viewer.open(await change<Summary>("apply-move", { action }));
  pauseEngine(false);
}

export function leaveVariation(): void {
  void perform(async () => {
    const place = variationOf.value;
    if (place) await adopt(await summaryAt(place), { engineSide: engineSide.value });
  });
}

/** The engine's moves are its own: in its turn, this does nothing. */
export function play(action: number): void {
  if (isEngineDue.value) return;
  // By its turn in the queue, a double click or a change of game may have moved on.
  const seen = viewer.scene.value?.searchKey;
  void perform(async (alive) => {
    const isUsersTurn = canSearch(viewer.summary) && !willMove(viewer.summary);
    if (viewer.scene.value?.searchKey === seen && isUsersTurn) await playHere(action);
    await engineTurns(alive);
  });
}

/** Against the engine, this goes back to the user's own turn. */
async function undoMove(): Promise<void> {
  seatEngine(engineSide.value === "all" ? "none" : engineSide.value);
  while (viewer.summary.id && viewer.summary.line.length) {
    await viewer.open(await change<Summary>("undo"));
    if (!isEnginesTurn(viewer.summary)) return;
  }
}

/** Takes back whichever came last: the replacement of a search, or a move. */
export function undo(): void {
  void perform(() => (undoable.value ? undoReplacement(undoable.value) : undoMove()));
}
