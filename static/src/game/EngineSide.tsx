/** Who the engine plays, how long it thinks, and whether it is about to move. */

import type { Summary } from "../api/types";
import { text } from "../locales";
import { playerName } from "../locales/names";
import { compact } from "../locales/numbers";
import { engineSide, isEnginePaused, type Side } from "../state/activity";
import { engineIterations, resumeEngine, setEngineSide, stopAll, THINKING } from "../state/engine";
import { Select } from "../ui/controls";

/** In the place of the row with the best move, which in the engine's turn is not the user's to play. */
export function EnginesTurn() {
  const t = text();
  const isPaused = isEnginePaused.value;
  return (
    <div class="best-move engines-turn">
      <span>{isPaused ? t.enginePaused : t.engineThinks}</span>
      <button
        type="button"
        class={isPaused ? "primary" : ""}
        onClick={isPaused ? resumeEngine : stopAll}
      >
        {isPaused ? t.letEngineMove : t.pauseEngine}
      </button>
    </div>
  );
}

export function EngineSide({ summary }: { summary: Summary }) {
  const t = text();
  const sides = Array.from(
    { length: summary.players > 1 ? summary.players : 0 },
    (_, player) => player,
  );
  return (
    <div class="engine-side">
      <Select<Side>
        label={t.engineSide}
        value={engineSide.value}
        options={[
          ["none", t.engineNone],
          ...sides.map((side) => [side, t.enginePlays(playerName(side, summary))] as const),
          ["all", t.engineAll],
        ]}
        onChange={setEngineSide}
      />
      {engineSide.value !== "none" && (
        <Select
          label={t.engineIterations}
          value={engineIterations.value}
          options={THINKING.map((count) => [count, t.perMove(compact(count))] as const)}
          onChange={(count) => {
            engineIterations.value = count;
          }}
        />
      )}
    </div>
  );
}
