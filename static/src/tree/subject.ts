/** How much of an iteration a frame shows, and which level it is about. */

import { isRecomputed } from "../locales/values";
import { choicesShown, type Frame, fullPath } from "../state/frames";
import type { ShownNode } from "../state/holders";
import { decidedPath, type Scene } from "../state/scenes";
import type { Subject } from "./layout/arrange";

/** `present` are the nodes that exist in this frame. `asked` is a level that the user opened. */
export function subjectOf(
  scene: Scene,
  frame: Frame | null,
  present: ShownNode[],
  asked?: number,
): Subject {
  const { step, tree } = scene;
  const shown = (path: number[], focus: number, ...others: number[]) => ({
    scene,
    nodes: tree.nodes,
    path,
    showsBelow: false,
    levels: [asked ?? focus, ...others],
  });
  const decided = decidedPath(scene);
  if (decided.length) return shown(decided, 1, 2);
  if (!step) return { ...shown(tree.principal_variation, 1), showsBelow: true };
  if (frame?.phase === "select" && frame.isGuarded) {
    // The layout itself must not give away what a student is yet to predict.
    const path = step.selection.path.slice(0, choicesShown(step, frame) + 1);
    return {
      ...shown(path, frame.index + 1),
      nodes: present,
      showsBelow: Boolean(frame.concealed),
    };
  }
  const path = fullPath(step);
  const leaf = step.simulation.start;
  const showsBelow = step.expansion?.parent === leaf;
  const depth = path.length - 1;
  const grown = showsBelow ? depth + 1 : depth;
  // A value that is worked out again is about the moves below it.
  const read = isRecomputed(scene.summary)
    ? Math.min(depth, depth + 1 - (frame?.index ?? 0))
    : depth;
  const levels: [number, ...number[]] = !frame
    ? [1, depth]
    : frame.phase === "select"
      ? [frame.index + 1, depth]
      : frame.phase === "backup"
        ? [Math.max(1, read), 1]
        : [grown, depth];
  return { ...shown(path, ...levels), showsBelow, leaf };
}
