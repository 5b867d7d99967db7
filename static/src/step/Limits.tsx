/** Progressive widening: at which nodes of the path another child was allowed. */

import type { Limit, Settings, StepRecord } from "../api/types";
import { text } from "../locales";
import { rowName } from "../locales/names";
import { exact } from "../locales/numbers";
import type { Scene } from "../state/scenes";
import { HeaderRow } from "../ui/controls";

const MOST_LISTED = 12;

/** ⌈k·N^α⌉ with its numbers. Before the first visit that is 0, but one child is always allowed. */
export function workedLimit(
  { visits, allowed }: Limit,
  search: Settings,
  isChance = false,
): string {
  const { k = 1, alpha = 0 } = (isChance ? search.outcome_widening : search.widening) ?? {};
  const [factor, power] = [k, alpha].map((each) => exact(each).replace(/.*\/.*/, "($&)"));
  const ceiling = `⌈${factor}·${visits}^${power}⌉`;
  return `${visits || !alpha ? ceiling : `max(1, ${ceiling})`} = ${allowed}`;
}

export function Limits({ scene: { path, summary }, step }: { scene: Scene; step: StepRecord }) {
  const t = text();
  const rows = [...step.selection.choices, step.expansion].flatMap((each, depth) =>
    each?.widening && path[depth] ? [{ limit: each.widening, node: path[depth] }] : [],
  );
  if (!rows.length) return null;
  return (
    <table class="limits">
      <caption>{t.limitsTitle}</caption>
      <HeaderRow names={[t.node, t.limitAllows, t.limitHas]} />
      <tbody>
        {rows.slice(-MOST_LISTED).map(({ limit, node }) => (
          <tr key={node.id} class={node.id === step.expansion?.parent ? "chosen" : undefined}>
            <th scope="row">{rowName(node.label, summary)}</th>
            <td>{workedLimit(limit, summary.search, node.is_chance)}</td>
            <td>
              {limit.children}: {limit.children < limit.allowed ? t.hasRoom : t.isFull}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
