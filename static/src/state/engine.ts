/** The engine as a player. Whatever interrupts its turn only delays it, unless it is paused. */

import { computed, effect, signal } from "@preact/signals";
import { ApiError, get } from "../api/client";
import type { BestMove, Summary } from "../api/types";
import { stops } from "../site/status";
import { engineSide, isEnginePaused, pauseEngine, type Side, seatEngine } from "./activity";
import { hindsight } from "./hindsight";
import { canSearch, change, isLatest, viewer } from "./lab";
import { search } from "./runs";
import { isUnreachable, serverLost } from "./status";
import { type Alive, interruptions, pause, perform, stop, tasks } from "./tasks";

export const THINKING = [10, 100, 1000, 10_000, 100_000];
export const USUAL_THINKING = 1000;
export const engineIterations = signal(USUAL_THINKING);

/** How long its search is shown before it moves. */
const LOOK_MS = 700;
/** How long it lets the user look around, after the last thing that they did. */
const RESUME_MS = 2000;

export function isEnginesTurn(summary: Summary): boolean {
  const side = engineSide.value;
  return (
    canSearch(summary) && isLatest(summary) && (side === "all" || side === summary.position.to_play)
  );
}

export function willMove(summary: Summary): boolean {
  return isEnginesTurn(summary) && !isEnginePaused.value;
}

export const isEngineDue = computed(() => {
  const summary = viewer.scene.value?.summary;
  return summary !== undefined && willMove(summary);
});

async function takeTurn(alive: Alive): Promise<void> {
  await search(Math.max(0, engineIterations.value - viewer.summary.iterations), alive);
  if (!(await pause(LOOK_MS, alive))) return;
  const { action } = await get<BestMove>(`${viewer.base}/best-move`);
  if (action === null) return pauseEngine();
  const searched = viewer.summary;
  const moved = await change<Summary>("apply-move", { action });
  if (engineSide.value !== "all")
    await hindsight.takeOver(viewer, { ...searched, revision: moved.revision });
  await viewer.open(moved);
}

export async function engineTurns(alive: Alive): Promise<void> {
  try {
    while (alive() && willMove(viewer.summary)) await takeTurn(alive);
  } catch (error) {
    // Anything else would only be refused again.
    const isStale = error instanceof ApiError && error.code === "stale_revision";
    if (!isUnreachable(error) && !isStale) pauseEngine();
    throw error;
  }
}

export function setEngineSide(side: Side): Promise<unknown> {
  return perform((alive) => {
    seatEngine(side);
    return engineTurns(alive);
  });
}

export function resumeEngine(): void {
  void setEngineSide(engineSide.value);
}

/** End the run that is under way, the engine's too. */
export function stopAll(): void {
  if (isEngineDue.value) pauseEngine();
  stops.value += 1;
  stop();
}

export function keepEnginePlaying(): void {
  effect(() => {
    void interruptions.value; // each of which starts the wait anew
    if (!isEngineDue.value || tasks.value || serverLost.value) return;
    const timer = setTimeout(() => perform(engineTurns), RESUME_MS);
    return () => clearTimeout(timer);
  });
}
