/** Playing the game: moves, undo, and the engine's own turns. */

import { signal } from "@preact/signals";
import { get } from "../api/client";
import type { BestMove, Summary } from "../api/types";
import { hindsight } from "./hindsight";
import { canSearch, change, engineSide, isEditable, isLatest, viewer } from "./lab";
import { search } from "./runs";
import { type Alive, pause, perform } from "./tasks";
import { adopt, create, createNext, positionOf } from "./workspaces";

/** The workspace that was begun as a variation, and the place in the game that it left. */
export const variation = signal<{ id: string; from: { id: string; ply: number } } | null>(null);
export const engineIterations = signal(1000);

const LOOK_MS = 700;

function isEnginesTurn(summary: Summary): boolean {
  const side = engineSide.value;
  return (
    canSearch(summary) && isLatest(summary) && (side === "all" || side === summary.position.to_play)
  );
}

export async function engineTurns(alive: Alive): Promise<void> {
  while (isEnginesTurn(viewer.summary)) {
    await search(Math.max(0, engineIterations.value - viewer.summary.iterations), alive);
    if (!(await pause(LOOK_MS, alive))) return;
    const { action } = await get<BestMove>(`${viewer.base}/best-move`);
    if (action === null) return;
    const searched = viewer.summary;
    const moved = await change<Summary>("apply-move", { action });
    if (engineSide.value !== "all")
      await hindsight.takeOver(viewer, { ...searched, revision: moved.revision });
    await viewer.open(moved);
  }
}

export function setEngineSide(side: typeof engineSide.value): void {
  engineSide.value = side;
  void perform(engineTurns);
}

/** From an earlier position, the game's own move steps on, and any other begins a variation. */
async function playHere(action: number): Promise<void> {
  const { summary, base } = viewer;
  const { id = "", ply, line, search, seed } = summary;
  if (action === line[ply]?.action) return viewer.open(await get<Summary>(base, { ply: ply + 1 }));
  if (!isLatest(summary)) {
    const from = variation.value?.id === id ? variation.value.from : { id, ply };
    await create({ ...positionOf(summary), search, seed });
    variation.value = { id: viewer.summary.id ?? "", from };
  }
  await viewer.open(await change<Summary>("apply-move", { action }));
}

export function leaveVariation(): void {
  const from = variation.value?.from;
  if (from)
    void perform(async () => adopt(await get<Summary>(`workspaces/${from.id}`, { ply: from.ply })));
}

/** Start the same game again, or another one, with the search settings in use. */
export function newGame(game = viewer.summary.game): void {
  void perform(async (alive) => {
    await createNext(game);
    await engineTurns(alive);
  });
}

export function play(action: number): void {
  // By its turn in the queue, a double click or a change of game may have moved on.
  const seen = viewer.scene.value?.searchKey;
  void perform(async (alive) => {
    if (viewer.scene.value?.searchKey === seen && canSearch(viewer.summary)) await playHere(action);
    await engineTurns(alive);
  });
}

/** Against the engine, this goes back to the user's own turn. */
export function undo(): void {
  void perform(async () => {
    if (engineSide.value === "all") engineSide.value = "none";
    while (viewer.summary.id && viewer.summary.line.length) {
      await viewer.open(await change<Summary>("undo"));
      if (!isEnginesTurn(viewer.summary)) return;
    }
  });
}

export function reset(): void {
  void perform(
    async () => isEditable(viewer.summary) && viewer.open(await change<Summary>("reset")),
  );
}
