/** One node: its move, position, visits and mean, and a stub for what is folded below it. */

import { useMemo } from "preact/hooks";
import type { Summary } from "../api/types";
import { hasPicture } from "../boards/geometry";
import { Picture } from "../boards/Picture";
import { text } from "../locales";
import { clip, wrap } from "../locales/fitting";
import { moveName, provenName } from "../locales/names";
import { compact, percent, short } from "../locales/numbers";
import { valueText } from "../locales/values";
import type { ShownNode } from "../state/figures";
import { valueColour } from "../ui/colours";
import type { Zoom } from "./camera";
import { CARD, cardWidth, type Point } from "./layout";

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
  sums?: boolean;
}

const BOARD = 40;
const STUB_WIDTH = 58;
const LETTER = 6.2;

function Face({
  node,
  game,
  last,
  sums,
  name,
}: Pick<Props, "node" | "game" | "last" | "sums"> & { name: string }) {
  const width = cardWidth(game.layout);
  const picture = useMemo(
    () =>
      hasPicture(game.layout) ? (
        <g transform={`translate(${-BOARD / 2} 3) scale(${BOARD / 100})`}>
          <Picture game={game} board={node.board} last={last} mini />
        </g>
      ) : (
        wrap(name, Math.floor((width - 4) / LETTER), 3).map((line, row, lines) => (
          <text key={row} class="words" y={23 + 13 * (row - (lines.length - 1) / 2)}>
            {line}
          </text>
        ))
      ),
    [node.board.join(), name, last, game.view_id],
  );
  const visits = node.virtual
    ? `${compact(node.visits)}+${compact(node.virtual)}`
    : `n=${compact(node.visits)}`;
  const value = sums ? `Σ ${short(node.value_sum, 2)}` : valueText(node.mean, game);
  return (
    <>
      <rect class="card" x={-width / 2} width={width} height={CARD.height} rx={6} />
      {picture}
      <text class={node.virtual ? "visits virtual" : "visits"} y={50}>
        {visits}
      </text>
      <rect
        x={3 - width / 2}
        y={56}
        width={width - 6}
        height={13}
        rx={4}
        style={{ fill: valueColour(node.proven ?? node.mean, game) }}
      />
      <text class="mean" y={63}>
        {node.proven === null ? value : provenName(node.proven, game)}
      </text>
    </>
  );
}

function Stub({ node, zoom }: Pick<Props, "node" | "zoom">) {
  const t = text();
  return (
    <g class="stub" data-stub={node.id} transform={`translate(0 ${CARD.height + 2})`}>
      <rect x={-STUB_WIDTH / 2} width={STUB_WIDTH} height={CARD.stub - 2} rx={5} />
      {zoom === "boards" ? (
        <>
          <text y={7}>{t.stubMoves(node.hidden_children)}</text>
          <text y={17.5}>{t.stubVisits(node.hidden_visits)}</text>
        </>
      ) : (
        <text y={12}>+{node.hidden_children}</text>
      )}
    </g>
  );
}

export function NodeCard({ node, game, place, last, zoom, share, classes, gain, sums }: Props) {
  const width = cardWidth(game.layout);
  const fill = valueColour(node.proven ?? node.mean, game);
  const name = node.label === null ? text().root : moveName(node.label);
  const prior = game.search.selection === "puct" && zoom === "boards" ? node.prior : null;
  const room = Math.floor(width / (zoom === "numbers" ? 10.5 : prior === null ? 6.5 : 12));
  return (
    <g
      class={`node ${zoom} ${classes}`}
      data-node={node.id}
      style={{ transform: `translate(${place.x}px, ${place.y}px)` }}
    >
      {zoom === "boards" && <Face node={node} game={game} last={last} sums={sums} name={name} />}
      {zoom === "numbers" && (
        <>
          <rect
            class="card"
            x={-width / 2}
            width={width}
            height={CARD.height}
            rx={8}
            style={{ fill }}
          />
          <text class="visits" y={22}>
            {compact(node.visits)}
          </text>
          <text class="mean" y={50}>
            {valueText(node.mean, game)}
          </text>
        </>
      )}
      {zoom === "dots" ? (
        <circle
          class="card"
          cy={CARD.height / 2}
          r={14 + 15 * Math.sqrt(Math.min(1, share))}
          style={{ fill }}
        />
      ) : (
        <text class="label" y={zoom === "boards" ? -8 : -13}>
          {(hasPicture(game.layout) || zoom === "numbers") && clip(name, room)}
          {prior !== null && <tspan class="prior"> {percent(prior)}</tspan>}
        </text>
      )}
      {gain !== undefined && zoom === "boards" && (
        <g
          class="gain"
          transform={place.y ? "translate(0 -27)" : `translate(${width / 2 + 26} 12)`}
        >
          <rect x={-22} y={-9} width={44} height={18} rx={9} />
          <text>{(gain > 0 ? "+" : "") + short(gain, 2)}</text>
        </g>
      )}
      {node.hidden_children > 0 && zoom !== "dots" && <Stub node={node} zoom={zoom} />}
    </g>
  );
}
