/** A grid world's cells, as they stand in each frame of an iteration. */

import { get } from "../api/client";
import type { Cell, Cells, StepRecord, Summary } from "../api/types";
import { type Frame, updatesDone } from "./frames";
import { basePath, type Scene } from "./scenes";

/** After the step, before it, and before its batch. `old` is a scene of the same search. */
export function loadMaps(
  summary: Summary,
  now: number,
  step: StepRecord | null,
  old: Scene | null,
): Promise<Cells[]> {
  if (summary.layout.kind !== "world" || summary.trace) return Promise.resolve([]);
  const first = step?.batch?.descents[0]?.iteration ?? now;
  return Promise.all(
    [...new Set(step ? [now, now - 1, first - 1] : [now])].map(
      (at) =>
        old?.maps.find((map) => map.iteration === at) ??
        get<Cells>(`${basePath(summary)}/cells`, { ply: summary.ply, at }),
    ),
  );
}

/** A cell changes once the backup has passed every node of the path that lies in it. */
export function cellsAt({ maps, path }: Scene, frame: Frame | null): Cell[] {
  const [after = [], before = []] = maps.map((map) => map.cells);
  if (!frame) return after;
  if (frame.phase !== "backup") return maps.at(-1)?.cells ?? [];
  const cells = path.map(({ board: [cell] }) => cell);
  const pending = cells.slice(0, cells.length - updatesDone(frame));
  const isDone = ({ cell }: Cell) => !pending.includes(cell) && cells.includes(cell);
  if (!pending.length) return after;
  return [...before.filter((cell) => !isDone(cell)), ...after.filter(isDone)];
}
