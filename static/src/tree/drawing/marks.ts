/** Which nodes to light, in what role, and with which figure beside them. */

import type { Choice, StepRecord } from "../../api/types";
import { fixed } from "../../locales/numbers";
import { amount } from "../../locales/values";
import { isScored } from "../../state/figures";
import { activeNode, choicesShown, type Frame, fullPath, updatesDone } from "../../state/frames";
import type { ShownNode } from "../../state/holders";
import { decidedPath, type Scene } from "../../state/scenes";
import { digitsThatDecide } from "../../ui/Formula";
import type { Chip } from "./Stubs";

export interface Marks {
  active: number | null;
  /** Per node: the class that colours it and the edge into it. */
  roles: Map<number, string>;
  chips: Map<number, Chip>;
}

const MOST_ON_A_CHIP = 4;

function scoreChip(score: number | null, isChosen: boolean, among?: Choice): Chip {
  const apart = (least: number) => Math.min(MOST_ON_A_CHIP, digitsThatDecide(among, least));
  const words: Chip["words"] =
    score === null
      ? ["∞", "∞"]
      : Math.abs(score) >= 100
        ? [fixed(score, apart(0)), fixed(score, apart(0))]
        : [fixed(score, apart(3)), fixed(score, apart(2))];
  return { kind: isChosen ? "score chosen" : "score", words };
}

function markSelection({ summary }: Scene, step: StepRecord, frame: Frame, marks: Marks): void {
  const { path, choices } = step.selection;
  const made = choicesShown(step, frame);
  for (const { node } of choices[frame.index]?.candidates ?? [])
    if (!marks.roles.has(node)) marks.roles.set(node, "rival");
  for (const id of path.slice(0, made + 1)) marks.roles.set(id, "lit select");
  for (const [level, choice] of choices.slice(0, made).entries()) {
    for (const each of isScored(summary, choice) ? choice.candidates : []) {
      const isChosen = each.action === choice.chosen;
      if (isChosen || (level === frame.index && !each.is_passed_over))
        marks.chips.set(each.node, scoreChip(each.score, isChosen, choice));
    }
  }
}

/** A gain is that of the player for whom the card is shown. A recomputed value gains nothing. */
function markBackup(step: StepRecord, frame: Frame, nodes: ShownNode[], marks: Marks): void {
  const holders = new Map(nodes.map(({ id, holder }) => [id, holder]));
  for (const { node, player, values, recomputed } of step.backpropagation.updates.slice(
    0,
    updatesDone(frame),
  )) {
    marks.roles.set(node, "lit backup");
    if (typeof recomputed?.best === "number")
      marks.chips.set(recomputed.best, { kind: "gain best", words: ["max", "max"] });
    if (recomputed) continue;
    const gain = (values ?? step.simulation.returns)[holders.get(node) ?? player] ?? 0;
    const words = amount(gain);
    marks.chips.set(node, { kind: "gain", words: [words, words] });
  }
}

export function marksAt(scene: Scene, frame: Frame | null, nodes: ShownNode[]): Marks {
  const { step } = scene;
  const marks: Marks = { active: null, roles: new Map(), chips: new Map() };
  for (const { id, score } of frame ? [] : nodes)
    if (score !== undefined) marks.chips.set(id, scoreChip(score, false));
  const light = (ids: number[], role: string) => {
    for (const id of ids) marks.roles.set(id, role);
  };
  if (!step || !frame) {
    light(step ? fullPath(step) : decidedPath(scene), "trodden");
    return marks;
  }
  const { phase } = frame;
  marks.active = activeNode(step, frame);
  for (const { iteration, path } of step.batch?.descents ?? []) {
    const earlier = iteration < step.iteration;
    if (phase === "simulate" || (phase === "backup" ? !earlier : earlier)) light(path, "in-flight");
  }
  if (phase === "select") {
    light(step.expansion?.added ?? [], "ahead");
    markSelection(scene, step, frame, marks);
    return marks;
  }
  light(step.selection.path, "lit select");
  light(step.expansion?.added ?? [], "lit expand");
  if (phase === "simulate") light([step.simulation.start], "lit simulate");
  if (phase === "backup") markBackup(step, frame, nodes, marks);
  return marks;
}
