/** Moving through time: single steps in both directions, and autoplay. */

import { signal } from "@preact/signals";
import { get } from "../api/client";
import type { Phase, Progress, StepReply, Summary } from "../api/types";
import { readNumber } from "../locales/numbers";
import { isGiven } from "../locales/values";
import { NotANumber } from "../ui/marking";
import { tell, told, UNTOLD } from "./activity";
import { iterateByCalls } from "./calls";
import { type Frame, frameCount, neighbourPhase } from "./frames";
import { canGoOn, change, view, viewer } from "./lab";
import { treeWithStep } from "./loading";
import { reducedMotion } from "./prefs";
import { attempt, patiently } from "./status";
import { type Alive, interrupt, interruptions, pause, perform } from "./tasks";
import type { Moment } from "./viewer";

export const UNITS = ["level", "phase", "iteration"] as const;
export type Unit = (typeof UNITS)[number];
export const MAX_SPEED = 10;
export const END = Number.POSITIVE_INFINITY;

export const unit = signal<Unit>("phase");
export const speed = signal(2);
export const predicting = signal(false);
export const playing = signal(false);

const BEAT_SHARE = { expand: 1, simulate: 0.4, backup: 0.55 };
/** A long rollout or path is hurried through in about this many beats. */
const MAX_BEATS = 2;
const SHORTEST_MS = 30;
const [FEWEST_REPLAYED, GROWTH] = [30, 1.12];

function beat(): number {
  return 2000 * 0.65 ** speed.value;
}

export function momentAfter(iteration: number, frame: Frame | null, by: Unit): Moment {
  if (frame?.concealed) return { iteration, phase: frame.phase, index: frame.index };
  if (by === "iteration") return { iteration: frame ? iteration : iteration + 1, isRecap: true };
  if (by === "level" && frame && !frame.isLast) {
    return { iteration, phase: frame.phase, index: frame.index + 1 };
  }
  const phase = frame && neighbourPhase(frame.phase, 1);
  return phase ? { iteration, phase } : { iteration: iteration + 1, phase: "select" };
}

function momentBefore(iteration: number, frame: Frame | null, by: Unit): Moment {
  if (by === "iteration") return { iteration: iteration - 1, isRecap: true };
  if (!frame) return { iteration, phase: "backup", index: END };
  if (by === "level" && frame.index > 0)
    return { iteration, phase: frame.phase, index: frame.index - 1 };
  const phase = neighbourPhase(frame.phase, -1);
  const index = phase === "select" && by === "phase" ? 0 : END;
  return { iteration: phase ? iteration : iteration - 1, phase: phase ?? "backup", index };
}

/** A network gives its own results, and an open batch has had all of its own already. */
export function canChooseResult(): boolean {
  const { summary, scene } = viewer;
  const evaluated = scene.value?.step?.batch?.descents.at(-1)?.iteration ?? 0;
  return (
    isGiven(summary) && summary.search.evaluator !== "network" && evaluated <= summary.iterations
  );
}

/** What was chosen by hand for the next iteration, as a step's body; null if nothing was. */
function toldBody(): object | null {
  const { result: typed, outcomes } = told.value;
  if (!canChooseResult() || !(typed.trim() || outcomes.some((each) => each !== null))) return null;
  const result = readNumber(typed);
  if (typed.trim() && result === null) throw new NotANumber("result", typed);
  return { result, outcome: outcomes };
}

/** Run the next iteration, and show a moment. What was chosen by hand holds for this one alone. */
export async function runStep(moment: Moment): Promise<void> {
  const [{ summary }, chosen] = [viewer, toldBody()];
  const tree = treeWithStep(summary, viewer.outlook);
  const step = await change<StepReply>("step", { tree, ...chosen });
  if (chosen) tell(UNTOLD);
  const grown = { ...summary, iterations: step.iteration, revision: summary.revision + 1 };
  const isOfStep = moment.iteration === step.iteration;
  await patiently(viewer.extend(grown, moment, isOfStep ? step : undefined));
}

/** Only a step can be told anything, so a longer run may have to begin with one. True if it did. */
export async function runAsTold(): Promise<boolean> {
  if (!toldBody() || !canGoOn(viewer.summary)) return false;
  await runStep({ iteration: viewer.wanted.value });
  return true;
}

/** Show a moment, running its iteration first if it is the next one; false if there is none. */
export async function reach(moment: Moment): Promise<boolean> {
  if (moment.iteration <= viewer.summary.iterations) await patiently(viewer.show(moment));
  else if (!canGoOn(viewer.summary)) return false;
  else if (viewer.summary.costly) return stepByCalls(moment);
  else await runStep(moment);
  return true;
}

/** Any other command ends the wait, so a second click does not pay for a second iteration. */
async function stepByCalls(moment: Moment): Promise<boolean> {
  const mine = interruptions.peek();
  const stay = { iteration: viewer.wanted.value, ...viewer.frame.value };
  const show = (reply: Progress, done: number) => viewer.extend(reply, done ? moment : stay);
  await iterateByCalls(1, () => interruptions.peek() === mine, show);
  return moment.iteration <= viewer.summary.iterations;
}

/** Play the current phase's remaining frames. Selection stays on the root's choice. */
export async function playPhase(alive: Alive): Promise<void> {
  const [scene, frame] = [viewer.scene.value, viewer.frame.value];
  if (!scene?.step || !frame || frame.phase === "select") return;
  const count = frameCount(scene.step, frame.phase);
  const each = beat() * Math.min(BEAT_SHARE[frame.phase], MAX_BEATS / count);
  const stride = reducedMotion() ? count : Math.ceil(SHORTEST_MS / each);
  for (let index = frame.index; index < count - 1; ) {
    if (!reducedMotion() && !(await pause(each * stride, alive))) return;
    index += stride;
    await viewer.show({ iteration: scene.iteration, phase: frame.phase, index });
  }
}

/** Predictions go level by level, but pass a rollout in one step. */
export function stepSize(by: Unit, frame: Frame | null): Unit {
  if (!predicting.value || playing.value || by === "iteration") return by;
  return frame?.phase === "simulate" ? "phase" : "level";
}

async function advance(by: Unit, alive: Alive): Promise<boolean> {
  const frame = viewer.frame.value;
  const moment = momentAfter(viewer.wanted.value, frame, stepSize(by, frame));
  const asking = predicting.value && !playing.value && !viewer.summary.trace;
  const moved = await reach({
    ...moment,
    concealed: asking && !frame?.concealed,
    isGuarded: asking,
  });
  if (moved && (asking ? moment.phase === "simulate" : by === "phase")) await playPhase(alive);
  return moved;
}

export function forward(by = unit.value): void {
  void perform((alive) => advance(by, alive));
}

export function backward(by = unit.value): void {
  void perform(async () => {
    const moment = momentBefore(viewer.wanted.value, viewer.frame.value, by);
    if (moment.iteration >= viewer.first) await viewer.show(moment);
  });
}

/** Jump, without queueing, so that dragging the scrubber skips what it has passed. */
export function jump(moment: Moment): Promise<void> {
  interrupt();
  return attempt(() => patiently(viewer.show(moment)));
}

export function showPhase(phase: Phase): void {
  void perform(async (alive) => {
    if (await reach({ iteration: Math.max(1, viewer.wanted.value), phase })) await playPhase(alive);
  });
}

export function showPly(ply: number): void {
  void perform(async (alive) => {
    // By its turn in the queue, a slider may have moved on, or that move have been undone.
    if (alive() && ply >= 0 && ply <= viewer.summary.line.length)
      await viewer.open(await get<Summary>(viewer.base, { ply }));
  });
}

/** In the overview, autoplay shows the search so far growing, ever faster. */
async function replayGrowth(alive: Alive): Promise<void> {
  const last = viewer.summary.iterations;
  let iteration = viewer.wanted.value < last ? viewer.wanted.value : 0;
  do {
    iteration = Math.min(last, Math.ceil(iteration * GROWTH) + 1);
    await viewer.show({ iteration });
  } while (iteration < last && (await pause(beat() / 5, alive)));
}

export function togglePlay(): void {
  if (playing.value) {
    interrupt();
    return;
  }
  void perform(async (alive) => {
    playing.value = true;
    try {
      let going = view.value !== "shape" || viewer.summary.iterations < FEWEST_REPLAYED;
      if (!going) await replayGrowth(alive);
      while (going) {
        const began = performance.now();
        going = await advance(unit.value, alive);
        const spent = unit.value === "phase" ? 0 : performance.now() - began;
        going &&= await pause(beat() - spent, alive);
      }
    } finally {
      playing.value = false;
    }
  });
}
