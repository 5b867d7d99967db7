/** Which nodes to light, and in what role. */

import { activeNode, type Frame, fullPath, updatesDone } from "../state/frames";
import type { Scene } from "../state/viewer";

export interface Marks {
  active: number | null;
  /** Per node: the class that colours it and the edge into it. */
  roles: Map<number, string>;
  /** Per node: what backpropagation has added so far. */
  gains: Map<number, number>;
}

export function marksAt({ step }: Scene, frame: Frame | null): Marks {
  const marks: Marks = { active: null, roles: new Map(), gains: new Map() };
  if (!step) return marks;
  const light = (ids: number[], role: string) => {
    for (const id of ids) marks.roles.set(id, role);
  };
  if (!frame) {
    light(fullPath(step), "trodden");
    return marks;
  }
  const { phase, index } = frame;
  const { path, choices } = step.selection;
  marks.active = activeNode(step, frame);
  for (const { iteration, path } of step.batch?.descents ?? []) {
    const earlier = iteration < step.iteration;
    if (phase === "simulate" || (phase === "backup" ? !earlier : earlier)) light(path, "in-flight");
  }
  if (phase === "select") {
    const rivals = choices[index]?.candidates.map(({ node }) => node) ?? [];
    light(
      rivals.filter((id) => !marks.roles.has(id)),
      "rival",
    );
    light(path.slice(0, index + (frame.concealed ? 1 : 2)), "lit select");
    return marks;
  }
  light(path, "lit select");
  light(step.expansion?.added ?? [], "lit expand");
  if (phase === "simulate") light([step.simulation.start], "lit simulate");
  if (phase === "backup") {
    for (const { node, value } of step.backpropagation.updates.slice(0, updatesDone(frame))) {
      marks.roles.set(node, "lit backup");
      marks.gains.set(node, value);
    }
  }
  return marks;
}
