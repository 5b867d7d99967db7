/** Sampled moves that are one number each, plotted on their axis. */

import { scaleLinear } from "d3-scale";
import type { BestMove, Summary } from "../api/types";
import { text } from "../locales";
import { estimateName } from "../locales/names";
import { readNumber, significant, whole } from "../locales/numbers";
import { valueText } from "../locales/values";
import { viewer } from "../state/lab";
import { valueColour } from "../ui/colours";

const MOST_PLOTTED = 300;

export function hasMoveAxis({ traits, position: { labels } }: Summary): boolean {
  return Boolean(traits.samples_moves) && labels.length > 0 && labels.every(isNumber);
}

/** A program wrote the label, so a comma or a letter in it is no way of writing one number. */
function isNumber(label: string): boolean {
  return !/[^-−+.\de/]/i.test(label) && readNumber(label) !== null;
}

interface Props {
  summary: Summary;
  ranking: BestMove;
  onPlay?: (action: number) => void;
}

export function MoveAxis({ summary, ranking, onPlay }: Props) {
  const t = text();
  const dots = ranking.children
    .slice(0, MOST_PLOTTED)
    .flatMap(({ action, label, value, visits }) => {
      const place = readNumber(label ?? "");
      return place === null || value === null ? [] : [{ action, label, place, value, visits }];
    });
  const places = [
    ...summary.position.labels.map((label) => readNumber(label) ?? 0),
    ...dots.map(({ place }) => place),
  ];
  const values = dots.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const x = scaleLinear([Math.min(...places), Math.max(...places)], [16, 95]).nice(4);
  const { low: lowest, high: highest } = summary.values;
  const y = scaleLinear(
    low < high ? [low, high] : [Math.min(low, lowest), Math.max(high, highest)],
    [46, 5],
  ).nice(3);
  const most = Math.max(1, ...dots.map(({ visits }) => visits));
  return (
    <figure class="move-axis">
      <svg viewBox="0 0 100 58" aria-label={t.moveAxis}>
        {y.ticks(3).map((tick) => (
          <g key={tick} class="tick">
            <path d={`M13 ${y(tick)}H100`} />
            <text x={6} y={y(tick)}>
              {significant(tick, 4)}
            </text>
          </g>
        ))}
        {x.ticks(4).map((tick) => (
          <text key={tick} x={x(tick)} y={54.5}>
            {significant(tick, 4)}
          </text>
        ))}
        {dots.map(({ action, label, place, value, visits }) => (
          // biome-ignore lint/a11y/noStaticElementInteractions: the buttons above play by keyboard
          <circle
            key={action}
            data-action={action}
            class={action === ranking.action ? "best" : undefined}
            cx={x(place)}
            cy={y(value)}
            r={1 + 3 * Math.sqrt(visits / most)}
            style={{ fill: valueColour(value, summary) }}
            onClick={() => onPlay?.(action ?? 0)}
            onPointerEnter={() => {
              viewer.hoveredAction.value = action;
            }}
            onPointerLeave={() => {
              viewer.hoveredAction.value = null;
            }}
          >
            <title>{`${label}: ${valueText(value, summary)}, n = ${whole(visits)}`}</title>
          </circle>
        ))}
      </svg>
      <figcaption>{t.axisKey(estimateName(summary).word)}</figcaption>
    </figure>
  );
}
