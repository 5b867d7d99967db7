/** The bottom bar: stepping, autoplay, running many iterations, and the scrubber. */

import { useState } from "preact/hooks";
import { text } from "../locales";
import { phaseName } from "../locales/names";
import { compact, readCount } from "../locales/numbers";
import { reset } from "../state/game";
import { canSearch, isEditable, presenting, viewer } from "../state/lab";
import {
  backward,
  forward,
  jump,
  MAX_SPEED,
  momentAfter,
  playing,
  speed,
  stepSize,
  togglePlay,
  UNITS,
  unit,
} from "../state/player";
import { progress, run, runUntil } from "../state/runs";
import { notice } from "../state/status";
import { interrupt } from "../state/tasks";
import type { Scene } from "../state/viewer";
import { named, Select } from "../ui/controls";
import { Icon, IconButton } from "../ui/Icon";
import { Menu } from "../ui/Menu";
import { Scrubber } from "./Scrubber";

const QUICK_RUNS = [10, 100, 10_000];

function Runs({ scene }: { scene: Scene }) {
  const t = text();
  const [count, setCount] = useState("1000");
  const disabled = !canSearch(scene.summary);
  const submit = (event: Event) => {
    event.preventDefault();
    const iterations = readCount(count);
    if (iterations) run(iterations);
    else notice.value = { text: (t) => t.notACount(count), isError: true };
  };
  if (progress.value) {
    const { done, total } = progress.value;
    return (
      <div class="runs running">
        <progress max={total} value={done} aria-label={t.searching} />
        <span>{t.progress(done, total)}</span>
        <button type="button" onClick={interrupt}>
          {t.stop}
        </button>
      </div>
    );
  }
  return (
    <div class="runs">
      {QUICK_RUNS.map((iterations) => (
        <button
          key={iterations}
          type="button"
          disabled={disabled}
          title={t.runMore(iterations)}
          onClick={() => run(iterations)}
        >
          +{compact(iterations)}
        </button>
      ))}
      <form class="group" onSubmit={submit}>
        <input
          aria-label={t.iterationsToRun}
          value={count}
          disabled={disabled}
          onInput={(event) => setCount(event.currentTarget.value)}
        />
        <button type="submit" disabled={disabled}>
          {t.run}
        </button>
      </form>
      <Menu label={t.runUntil} up>
        <button type="button" onClick={() => runUntil("best_move_changes")}>
          {t.untilBestChanges}
        </button>
        <button type="button" onClick={() => runUntil("terminal_reached")}>
          {t.untilTerminal}
        </button>
        <button
          type="button"
          disabled={viewer.inspected.value === null}
          onClick={() => runUntil("node_visited", viewer.inspected.value ?? 0)}
        >
          {t.untilInspected}
        </button>
      </Menu>
      <button
        type="button"
        title={t.resetHelp}
        disabled={!isEditable(scene.summary)}
        onClick={reset}
      >
        {t.reset}
      </button>
    </div>
  );
}

export function Transport({ scene }: { scene: Scene }) {
  const t = text();
  const { summary, iteration } = scene;
  const frame = viewer.frame.value;
  const next = momentAfter(iteration, frame, stepSize(unit.value, frame));
  const stuck = next.iteration > summary.iterations && !canSearch(summary);
  return (
    <footer class="transport">
      <div class="stepping">
        <IconButton
          icon="first"
          label={t.toStart}
          disabled={!iteration}
          onClick={() => jump({ iteration: 0 })}
        />
        <IconButton icon="back" label={t.back} disabled={!iteration} onClick={() => backward()} />
        <button
          type="button"
          class={`primary next ${next.phase ?? ""}`}
          disabled={stuck}
          onClick={() => forward()}
        >
          {frame?.concealed
            ? t.revealAnswer
            : next.phase
              ? t.nextPhase(phaseName(next.phase, summary))
              : t.nextIteration}{" "}
          <Icon name="next" />
        </button>
        <IconButton
          icon={playing.value ? "pause" : "play"}
          label={playing.value ? t.pause : t.autoplay}
          disabled={stuck && !playing.value}
          onClick={togglePlay}
        />
        <IconButton
          icon="last"
          label={t.toEnd}
          disabled={!summary.iterations}
          onClick={() => jump({ iteration: summary.iterations })}
        />
      </div>
      <div class="pace">
        <Select
          label={t.stepBy}
          value={unit.value}
          options={named(UNITS, t.units)}
          onChange={(chosen) => {
            unit.value = chosen;
          }}
        />
        <label>
          {t.speed}
          <input
            type="range"
            min={0}
            max={MAX_SPEED}
            value={speed.value}
            onInput={(event) => {
              speed.value = event.currentTarget.valueAsNumber;
            }}
          />
        </label>
      </div>
      <Runs scene={scene} />
      <Scrubber scene={scene} />
      {presenting.value && (
        <span class="leave-presenter">
          <IconButton
            icon="close"
            label={t.leavePresenter}
            onClick={() => {
              presenting.value = false;
            }}
          />
        </span>
      )}
    </footer>
  );
}
