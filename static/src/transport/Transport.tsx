/** The bottom bar: stepping, autoplay, the scrubber, and running many iterations. */

import { useId } from "preact/hooks";
import { text } from "../locales";
import { phaseName } from "../locales/names";
import { lesson } from "../state/activity";
import { canGoOn, presenting, viewer } from "../state/lab";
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
import { roomQuestion } from "../state/predictions";
import type { Scene } from "../state/scenes";
import { named, Select } from "../ui/controls";
import { Icon, IconButton } from "../ui/Icon";
import { Menu } from "../ui/Menu";
import { isPhone } from "../ui/screen";
import { RunControls } from "./RunControls";
import { Scrubber } from "./Scrubber";

function Pace() {
  const id = useId();
  const t = text();
  return (
    <>
      <label for={id}>
        {t.stepBy}
        <Select
          id={id}
          label={t.stepBy}
          value={unit.value}
          options={named(UNITS, t.units)}
          onChange={(chosen) => {
            unit.value = chosen;
          }}
        />
      </label>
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
    </>
  );
}

/** Where Next leads, and whether it has nowhere to go. */
function ahead({ summary, iteration }: Scene) {
  const frame = viewer.frame.value;
  const next = momentAfter(iteration, frame, stepSize(unit.value, frame));
  return { next, stuck: next.iteration > summary.iterations && !canGoOn(summary) };
}

/** In a lesson, its Continue is the one thing to press, so Next stands back. */
export function BackAndNext({ scene }: { scene: Scene }) {
  const t = text();
  const { summary, iteration } = scene;
  const frame = viewer.frame.value;
  const { next, stuck } = ahead(scene);
  return (
    <>
      <IconButton icon="back" label={t.back} disabled={!iteration} onClick={() => backward()} />
      <button
        type="button"
        class={`${lesson.value ? "" : "primary"} next ${next.phase ?? ""}`}
        disabled={stuck || roomQuestion.value !== null}
        onClick={() => forward()}
      >
        {frame?.concealed
          ? t.revealAnswer
          : next.phase
            ? t.nextPhase(phaseName(next.phase, summary))
            : t.nextIteration}{" "}
        <Icon name="next" />
      </button>
    </>
  );
}

export function Stepping({ scene }: { scene: Scene }) {
  const t = text();
  const { summary, iteration } = scene;
  const { stuck } = ahead(scene);
  const hasEnds = !isPhone.value && !viewer.recording;
  return (
    <div class={summary.iterations ? "stepping" : "stepping unsearched"}>
      {hasEnds && (
        <IconButton
          icon="first"
          label={t.toStart}
          disabled={!iteration}
          onClick={() => jump({ iteration: 0 })}
        />
      )}
      <BackAndNext scene={scene} />
      <IconButton
        icon={playing.value ? "pause" : "play"}
        label={playing.value ? t.pause : t.autoplay}
        disabled={stuck && !playing.value}
        onClick={togglePlay}
      />
      {hasEnds && (
        <IconButton
          icon="last"
          disabled={!summary.iterations}
          label={t.toEnd}
          onClick={() => jump({ iteration: summary.iterations })}
        />
      )}
    </div>
  );
}

export function Transport({ scene }: { scene: Scene }) {
  const t = text();
  return (
    <footer class="transport">
      <Stepping scene={scene} />
      {!isPhone.value && (
        <Menu label={t.pace} class="pace up right">
          <Pace />
        </Menu>
      )}
      {scene.summary.iterations > 0 && <Scrubber scene={scene} />}
      <RunControls scene={scene}>{isPhone.value && <Pace />}</RunControls>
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
