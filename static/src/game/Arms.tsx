/** The bandit as UCB1 sees it: each arm's mean, with the bound that decides the next pull. */

import { scaleLinear } from "d3-scale";
import type { BestMove, Summary, TreeView } from "../api/types";
import { text } from "../locales";
import { estimateName } from "../locales/names";
import { compact, fixed } from "../locales/numbers";
import type { Scene } from "../state/scenes";
import { useFetched } from "../state/useFetched";

/** The expected pay that these pulls of each arm have lost. */
export function regretOf({ params }: Summary, pulls: (arm: number) => number): number {
  const chances = params.chances as number[];
  const best = Math.max(...chances);
  return chances.reduce((sum, chance, arm) => sum + pulls(arm) * (best - chance), 0);
}

export function Arms({ scene, ranking }: { scene: Scene; ranking: BestMove }) {
  const t = text();
  const { summary } = scene;
  const at = ranking === scene.best ? scene.iteration : scene.iteration - 1;
  const tree = useFetched<TreeView>(scene, "tree", {
    at,
    c: scene.treeQuery.c,
    depth: 1,
    scores: true,
  });
  if (!tree) return <figure class="arms" />;
  const chances = summary.params.chances as number[];
  const arms = chances.map((_, arm) => tree.nodes.find(({ action }) => action === arm));
  const top = Math.max(1, ...arms.map((child) => child?.score ?? 0)) * 1.08;
  const y = scaleLinear([0, top], [66, 2]);
  const slot = 88 / chances.length;
  const size = Math.min(4.6, slot * 0.36);
  const highest = Math.max(...arms.map((child) => child?.score ?? Number.POSITIVE_INFINITY));
  return (
    <figure class="arms">
      <svg viewBox="0 0 100 80" role="img" aria-label={t.armsChart}>
        {y.ticks(4).map((tick) => (
          <g key={tick} class="tick">
            <path d={`M11 ${y(tick)}H100`} />
            <text x={5} y={y(tick)} font-size={4}>
              {fixed(tick, 1)}
            </text>
          </g>
        ))}
        {arms.map((child, arm) => {
          const [mean, bound, half] = [child?.value ?? 0, child?.score ?? null, slot * 0.3];
          const end = y(bound ?? top);
          return (
            <g
              key={arm}
              data-arm={arm}
              class={(bound ?? Number.POSITIVE_INFINITY) === highest ? "next" : undefined}
              transform={`translate(${12 + slot * (arm + 0.5)} 0)`}
            >
              <rect class="mean" x={-half} y={y(mean)} width={2 * half} height={y(0) - y(mean)} />
              <path
                class="bound"
                d={`M0 ${y(mean)}V${end}${bound === null ? "" : `M${-half / 2} ${end}h${half}`}`}
              />
              <path class="real" d={`M${-1.4 * half} ${y(chances[arm] ?? 0)}h${2.8 * half}`} />
              <text
                x={bound === null ? 4 : 0}
                y={bound === null ? end + 2 : end - 2.6}
                font-size={size}
              >
                {bound === null ? "∞" : fixed(bound)}
              </text>
              <text y={70.5} font-size={size} font-weight={700}>
                {String.fromCharCode(65 + arm)}
              </text>
              <text y={76} font-size={size}>
                n={compact(child?.visits ?? 0)}
              </text>
            </g>
          );
        })}
      </svg>
      <figcaption>
        {(["mean", "bound", "real"] as const).map((part) => (
          <span key={part} class={part}>
            {part === "mean" ? estimateName(summary).word : t.armKey[part]}
          </span>
        ))}
        <b>
          {t.regretNow(
            fixed(
              regretOf(summary, (arm) => arms[arm]?.visits ?? 0),
              1,
            ),
          )}
        </b>
      </figcaption>
    </figure>
  );
}
