/** The address of what is on screen: a workspace, a moment in it, and what the user is doing there. */

import { batch } from "@preact/signals";
import { type Activity, activity, type Side } from "../state/activity";
import { engineIterations, THINKING, USUAL_THINKING } from "../state/engine";
import { type Frame, PHASES } from "../state/frames";
import { TABS, tab, view } from "../state/lab";
import { predicting } from "../state/player";
import type { Scene } from "../state/scenes";
import { type Moment, valuesFor } from "../state/viewer";
import { writeFields } from "../ui/fragment";
import { isEmbedded } from "../ui/screen";

/** An address with one of these keys is no link, whatever else it has. */
export const PLACES = ["w", "v", "follow", "lesson"];
export const PLACE_KEYS = [
  ...[...PLACES, "move", "iteration", "phase", "index", "twin", "step"],
  ...[
    "engine",
    "thinks",
    "paused",
    "from",
    "from_move",
    "view",
    "values",
    "tab",
    "predict",
    "asking",
  ],
];

const VIEW_NAMES = { tree: undefined, shape: "overview", table: "table" } as const;

export function count(text: string | null): number | undefined {
  return text && /^\d{1,9}$/.test(text) ? Number(text) : undefined;
}

export function momentIn(fields: URLSearchParams, latest: number): Moment {
  return {
    iteration: count(fields.get("iteration")) ?? latest,
    phase: PHASES.find((phase) => phase === fields.get("phase")),
    index: count(fields.get("index")),
    isGuarded: fields.has("predict") || undefined,
    concealed: fields.has("asking") || undefined,
  };
}

export function activityIn(fields: URLSearchParams): Partial<Activity> {
  const [engine, from] = [fields.get("engine"), fields.get("from")];
  const engineSide: Side = engine === "all" ? engine : (count(engine) ?? "none");
  return {
    engineSide,
    isEnginePaused: fields.get("paused") === "1",
    variationOf: from ? { id: from, ply: count(fields.get("from_move")) ?? 0 } : null,
  };
}

/** These choices go on from one workspace to the next, and an address that lacks one resets it. */
export function takeChoices(fields: URLSearchParams): void {
  const named = fields.get("view");
  batch(() => {
    view.value = named === VIEW_NAMES.shape ? "shape" : named === "table" ? named : "tree";
    valuesFor.value = count(fields.get("values")) ?? null;
    tab.value = TABS.find((name) => name === fields.get("tab")) ?? "step";
    predicting.value = fields.has("predict");
    engineIterations.value =
      THINKING.find((each) => each === count(fields.get("thinks"))) ?? USUAL_THINKING;
  });
}

/** All but the moment. A key is left out while it has its usual value. */
export function doingFields(): Record<string, unknown> {
  const { engineSide, isEnginePaused, twin, lesson, variationOf } = activity.value;
  const thinks = engineIterations.value;
  return {
    twin: twin?.scene.value?.summary.id,
    ...(lesson && { lesson: lesson.content.name, step: lesson.index + 1 }),
    ...(engineSide !== "none" && {
      engine: engineSide,
      thinks: thinks === USUAL_THINKING ? undefined : thinks,
      paused: isEnginePaused ? 1 : undefined,
    }),
    ...(variationOf && { from: variationOf.id, from_move: variationOf.ply }),
    view: VIEW_NAMES[view.value],
    values: valuesFor.value ?? undefined,
    tab: tab.value === "step" ? undefined : tab.value,
    predict: predicting.value ? 1 : undefined,
  };
}

export function fragment({ summary, iteration }: Scene, frame: Frame | null): string {
  const { followed, comingLesson: coming } = activity.value;
  const embed = isEmbedded.value ? 1 : undefined;
  if (followed) return writeFields({ follow: followed, embed });
  // Its workspace is only half built, so a reload must build it anew.
  if (coming) return writeFields({ lesson: coming.content.name, step: coming.index + 1, embed });
  return writeFields({
    ...(summary.id ? { w: summary.id } : { v: summary.view_id }),
    move: summary.ply,
    iteration,
    ...(frame && {
      phase: frame.phase,
      index: frame.index,
      asking: frame.concealed ? 1 : undefined,
    }),
    ...doingFields(),
    embed,
  });
}
