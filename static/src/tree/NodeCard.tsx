/** One node: its move, position, visits and mean, and a stub for what is folded below it. */

import { useMemo } from "preact/hooks";
import type { Summary } from "../api/types";
import { Picture } from "../boards/Picture";
import { text } from "../locales";
import { moveName, provenName } from "../locales/names";
import type { ShownNode } from "../state/figures";
import { compact, percent } from "../ui/numbers";
import type { Zoom } from "./camera";
import { CARD, COLUMN, type Point } from "./layout";
import { valueColour, valueText } from "./values";

interface Props {
  node: ShownNode;
  game: Summary;
  place: Point;
  last?: number;
  zoom: Zoom;
  /** The node's share of the top node's visits. */
  share: number;
  classes: string;
  /** What backpropagation has just added. */
  gain?: number;
}

const HALF = CARD.width / 2;
const BOARD = 40;

/** Shorten a label to about `room` Latin letters. */
export function clip(label: string, room: number): string {
  const letters = [...label];
  let used = 0;
  const kept = letters.filter((letter) => {
    used += letter > "\u2e7f" ? 1.8 : 1;
    return used <= room;
  });
  return kept.length === letters.length ? label : `${kept.slice(0, -1).join("")}…`;
}

function Face({ node, game, last }: Pick<Props, "node" | "game" | "last">) {
  const key = node.board.join();
  const picture = useMemo(
    () => <Picture game={game} board={node.board} last={last} mini />,
    [key, last, game.view_id],
  );
  const visits = node.virtual
    ? `${compact(node.visits)}+${compact(node.virtual)}`
    : `n=${compact(node.visits)}`;
  return (
    <>
      <rect class="card" x={-HALF} width={CARD.width} height={CARD.height} rx={6} />
      <g transform={`translate(${-BOARD / 2} 3) scale(${BOARD / 100})`}>{picture}</g>
      <text class={node.virtual ? "visits virtual" : "visits"} y={50}>
        {visits}
      </text>
      <rect
        x={3 - HALF}
        y={56}
        width={CARD.width - 6}
        height={13}
        rx={4}
        style={{ fill: valueColour(node.proven ?? node.mean, game.search) }}
      />
      <text class="mean" y={63}>
        {node.proven === null ? valueText(node.mean, game.search) : provenName(node.proven, game)}
      </text>
    </>
  );
}

export function NodeCard({ node, game, place, last, zoom, share, classes, gain }: Props) {
  const t = text();
  const fill = valueColour(node.proven ?? node.mean, game.search);
  const name = node.label === null ? t.root : moveName(node.label);
  const prior = game.search.selection === "puct" && zoom === "boards" ? node.prior : null;
  return (
    <g
      class={`node ${zoom} ${classes}`}
      data-node={node.id}
      style={{ transform: `translate(${place.x}px, ${place.y}px)` }}
    >
      {zoom === "boards" && <Face node={node} game={game} last={last} />}
      {zoom === "numbers" && (
        <>
          <rect
            class="card"
            x={-HALF}
            width={CARD.width}
            height={CARD.height}
            rx={8}
            style={{ fill }}
          />
          <text class="visits" y={22}>
            {compact(node.visits)}
          </text>
          <text class="mean" y={50}>
            {valueText(node.mean, game.search)}
          </text>
        </>
      )}
      {zoom === "dots" ? (
        <circle class="card" cy={CARD.height / 2} r={14 + 15 * Math.sqrt(share)} style={{ fill }} />
      ) : (
        <text class="label" y={zoom === "boards" ? -8 : -13}>
          {clip(name, zoom === "numbers" ? 5 : prior === null ? 8 : 4)}
          {prior !== null && <tspan class="prior"> {percent(prior)}</tspan>}
        </text>
      )}
      {gain !== undefined && zoom === "boards" && (
        <g class="gain" transform={`translate(0 ${BOARD / 2 + 3})`}>
          <rect x={-22} y={-9} width={44} height={18} rx={9} />
          <text>
            {valueText(gain, { ...game.search, value_range: "signed" }).replace(/\.?0+$/, "")}
          </text>
        </g>
      )}
      {node.hidden_children > 0 && zoom !== "dots" && (
        <g class="stub" data-stub={node.id} transform={`translate(0 ${CARD.height + 2})`}>
          <rect x={1 - COLUMN / 2} width={COLUMN - 2} height={CARD.stub - 2} rx={5} />
          {zoom === "boards" ? (
            <>
              <text y={7}>{t.stubMoves(node.hidden_children)}</text>
              <text y={17.5}>{t.stubVisits(node.hidden_visits)}</text>
            </>
          ) : (
            <text y={12}>+{node.hidden_children}</text>
          )}
        </g>
      )}
    </g>
  );
}
