import { useRef } from "preact/hooks";
import type { History } from "../api/types";
import type { Scene } from "../state/scenes";
import { useFetched } from "../state/useFetched";

type Changes = History["changes"];

/** Where the best move changed. A single step's scene tells that itself, with no request. */
export function useLeadChanges(scene: Scene): Changes {
  const { searchKey, iteration, best, bestBefore } = scene;
  const total = scene.summary.iterations;
  const known = useRef({ searchKey, upTo: 0, changes: [] as Changes });
  if (known.current.searchKey !== searchKey) known.current = { searchKey, upTo: 0, changes: [] };
  const own = known.current;
  if (iteration === total && total === own.upTo + 1) {
    const action = best.leader;
    const label = best.children.find((child) => child.action === action)?.label ?? "";
    if (action !== null && bestBefore.leader !== null && action !== bestBefore.leader)
      own.changes = [...own.changes, { action, label, iteration }];
    own.upTo = total;
  }
  const history = useFetched<History>(
    scene,
    total > own.upTo ? "history" : null,
    { points: 2 },
    total,
  );
  const fetchedUpTo = history?.iterations.at(-1) ?? 0;
  if (history && fetchedUpTo > own.upTo) {
    own.changes = history.changes;
    own.upTo = fetchedUpTo;
  }
  return own.changes;
}
