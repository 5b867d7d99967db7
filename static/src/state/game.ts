/** Playing the game: moves, undo, and the engine's own turns. */

import { signal } from "@preact/signals";
import { get } from "../api/client";
import type { BestMove, Summary } from "../api/types";
import { canSearch, change, isEditable, viewer } from "./lab";
import { search } from "./runs";
import { type Alive, pause, perform } from "./tasks";

/** A player's number, or neither, or every one. */
export const engineSide = signal<number | "none" | "all">("none");
export const engineIterations = signal(1000);

const LOOK_MS = 700;

function isEnginesTurn(summary: Summary): boolean {
  const side = engineSide.value;
  return canSearch(summary) && (side === "all" || side === summary.position.to_play);
}

export async function engineTurns(alive: Alive): Promise<void> {
  while (isEnginesTurn(viewer.summary)) {
    await search(Math.max(0, engineIterations.value - viewer.summary.iterations), alive);
    if (!(await pause(LOOK_MS, alive))) return;
    const { action } = await get<BestMove>(`${viewer.base}/best-move`);
    if (action === null) return;
    await viewer.open(await change<Summary>("apply-move", { action }));
  }
}

export function setEngineSide(side: typeof engineSide.value): void {
  engineSide.value = side;
  void perform(engineTurns);
}

export function play(action: number): void {
  // By its turn in the queue, a double click or a change of game may have moved on.
  const seen = viewer.scene.value?.searchKey;
  void perform(async (alive) => {
    if (viewer.scene.value?.searchKey === seen && canSearch(viewer.summary)) {
      await viewer.open(await change<Summary>("apply-move", { action }));
    }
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
