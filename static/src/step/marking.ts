/** A prediction as tasks for the server, which marks them as it marks practice and homework. */

import { signal } from "@preact/signals";
import { useLayoutEffect, useState } from "preact/hooks";
import { send } from "../api/client";
import type { Candidate, Choice, Given, Mark, Task, Update } from "../api/types";
import type { Frame } from "../state/frames";
import type { Prediction } from "../state/predictions";
import type { Scene } from "../state/scenes";
import { outdated, report } from "../state/status";
import { symbolValues } from "../ui/Formula";
import { returnBelow } from "./narration";
import { isPaid } from "./Recomputation";

/** Requests for marks that are under way. */
export const marking = signal(0);

/** What two opponents' values add up to. */
function both({ summary: { players, values } }: Scene): number | null {
  return players === 2 && !values.has_rewards ? values.low + values.high : null;
}

function scoreTask(scene: Scene, choice: Choice, child: Candidate) {
  return {
    kind: "score",
    formula: choice.explained ? null : (scene.summary.formula?.text ?? null),
    figures: symbolValues(scene.summary, choice.visits, child),
    both: both(scene),
    known: child.score ?? "infinity",
  } as const;
}

function choiceTask(scene: Scene, choice: Choice): Task {
  const children = choice.candidates
    .filter(({ is_passed_over }) => !is_passed_over)
    .map((child) => [child.action, scoreTask(scene, choice, child)]);
  return { kind: "choice", children: Object.fromEntries(children) };
}

function backupTask(scene: Scene, frame: Frame, update: Update): Task {
  const { summary, step, path } = scene;
  const node = path.at(-1 - frame.index);
  const hasReward = node !== undefined && isPaid(summary, node);
  const paid = hasReward
    ? { reward: update.reward ?? 0, discount: summary.values.discount }
    : { reward: 0, discount: 1 };
  const { recomputed, player, after, before, value, value_sum } = update;
  if (!recomputed) {
    const result = hasReward && step ? returnBelow(scene, step, frame.index).below : value;
    const figures = { before: before.value_sum, result, both: both(scene), ...paid };
    return { kind: "value_sum", ...figures, known: value_sum };
  }
  const terms = recomputed.terms.map(({ weight, values }) => ({
    weight,
    value: values[player] ?? 0,
  }));
  const known = after?.values?.[player] ?? 0;
  return {
    kind: "value",
    rule: recomputed.rule === "mean" ? "mean" : "best",
    terms: terms.length ? terms : [{ weight: 1, value: known }],
    ...paid,
    known,
  };
}

function answeredTasks(scene: Scene, frame: Frame, { action, numbers = [] }: Prediction) {
  const pair = (task: Task, answer: Given = null) => ({ task, answer });
  const choice = frame.phase === "select" && scene.step?.selection.choices[frame.index];
  if (choice) {
    const child = numbers.length && choice.candidates.find((each) => each.action === action);
    return child
      ? [pair(scoreTask(scene, choice, child), numbers[0])]
      : [pair(choiceTask(scene, choice), String(action))];
  }
  const update = scene.step?.backpropagation.updates[frame.index];
  if (!update) return [];
  const visits = { kind: "visits", before: update.before.visits, known: update.visits } as const;
  return [pair(visits, numbers[0]), pair(backupTask(scene, frame, update), numbers[1])];
}

export function isRight(marks: Mark[]): boolean {
  return marks.every(({ verdict }) => verdict === "right");
}

/** The marks of each prediction; null until they have come. */
export function useMarks(scene: Scene, frame: Frame, predictions: Prediction[]): Mark[][] | null {
  const tasks = predictions.map((each) => answeredTasks(scene, frame, each));
  const subject = JSON.stringify(tasks);
  const [known, setKnown] = useState<{ subject: string; marks: Mark[][] } | null>(null);
  useLayoutEffect(() => {
    let isWanted = true;
    marking.value += 1;
    Promise.all(tasks.map((answered) => send<{ marks: Mark[] }>("marks", { answered })))
      .then(
        (all) => isWanted && setKnown({ subject, marks: all.map(({ marks }) => marks) }),
        report,
      )
      .finally(() => {
        marking.value -= 1;
      });
    return () => {
      isWanted = false;
    };
  }, [subject, outdated.value]);
  return known?.subject === subject ? known.marks : null;
}
