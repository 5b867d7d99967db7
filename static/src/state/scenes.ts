/** A scene, and the outlook that decides how much of the tree it holds. */

import type { Query } from "../api/client";
import type {
  BestMove,
  Cells,
  Decision,
  StepRecord,
  Summary,
  TreeNode,
  TreeView,
} from "../api/types";

/** All that the page draws of one iteration; it is replaced whole, so it never disagrees. */
export interface Scene {
  summary: Summary;
  /** Changes whenever the search is a different one, not merely a longer one. */
  searchKey: number;
  iteration: number;
  /** The one player for whom the user wants all values shown. */
  shownFor: number | null;
  /** A scene is about an iteration, or about what the search has concluded by then, or neither. */
  step: StepRecord | null;
  decision?: Decision;
  tree: TreeView;
  treeQuery: Query;
  /** The tree holds more than the path and its siblings, because the user asked for more. */
  isExploring: boolean;
  /** The step's nodes from the root to its leaf. */
  path: TreeNode[];
  best: BestMove;
  bestBefore: BestMove;
  /** A grid world's map at each moment that a frame can show, the latest first. */
  maps: Cells[];
}

/** What the user has asked to see of the tree. */
export interface Outlook {
  detail: "path" | "sheet" | "decision";
  /** Show the search that this c would give. */
  c?: number;
  focus: number;
  opened: number[];
  principal: boolean;
  /** Nodes that are always wanted. */
  pinned: number[];
}

export const PLAIN: Outlook = {
  detail: "path",
  focus: 0,
  opened: [],
  principal: false,
  pinned: [],
};

/** Up to this many candidates of a choice are never folded. */
export const ALWAYS_SHOWN = 9;

/** Node ids from the root along the decision's line; none in a scene without a best move. */
export function decidedPath({ decision }: Scene): number[] {
  return decision?.best ? [0, ...decision.best.line.map(({ id }) => id)] : [];
}

export function basePath(summary: Summary): string {
  return summary.id ? `workspaces/${summary.id}` : `views/${summary.view_id}`;
}
