/** What a Go player keeps an eye on beside the board. */

import { signal } from "@preact/signals";
import type { BestMove, Summary, TreeNode } from "../api/types";
import { text } from "../locales";
import { exact } from "../locales/numbers";

export const showsOwnership = signal(false);

export function hasLead(node: TreeNode): boolean {
  return node.score_lead !== undefined;
}

export function GoFacts({ summary, ranking }: { summary: Summary; ranking: BestMove }) {
  const t = text();
  if (!summary.captures) return null;
  const [black = 0, white = 0] = summary.captures;
  return (
    <span class="go-facts">
      <span>{t.komi(exact(Number(summary.params.komi)))}</span>
      <span>{t.captures(black, white)}</span>
      {ranking.children.some(hasLead) && (
        <label title={t.ownershipHelp}>
          <input
            type="checkbox"
            checked={showsOwnership.value}
            onChange={({ currentTarget }) => {
              showsOwnership.value = currentTarget.checked;
            }}
          />
          {t.ownership}
        </label>
      )}
    </span>
  );
}
