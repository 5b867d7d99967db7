/** Cards and the edges between them, as the page and the worksheet both draw them. */

import type { Summary } from "../api/types";
import { filledCell } from "../boards/geometry";
import type { ShownNode } from "../state/figures";
import type { Zoom } from "./camera";
import { CARD, type Point } from "./layout";
import { NodeCard } from "./NodeCard";

interface Props {
  game: Summary;
  nodes: ShownNode[];
  places: Map<number, Point>;
  zoom: Zoom;
  classOf: (node: ShownNode) => string;
  gains?: Map<number, number>;
  /** Show each node's value sum in place of its mean. */
  sums?: boolean;
  /** Leaves out cards that are far out of view. */
  isNear?: (place: Point) => boolean;
}

/** An edge drops straight past the level's stubs before it turns, so it never runs behind one. */
function edgePath(from: Point, to: Point, zoom: Zoom, stubs: boolean, ownStub: boolean): string {
  if (zoom === "dots")
    return `M${from.x} ${from.y + CARD.height / 2}L${to.x} ${to.y + CARD.height / 2}`;
  const start = from.y + CARD.height;
  const [y0, y1] = [
    start + (stubs ? CARD.stub : 0),
    to.y - CARD.label * (zoom === "boards" ? 1 : 1.4),
  ];
  const middle = (y0 + y1) / 2;
  return `M${from.x} ${ownStub ? y0 : start}V${y0}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${y1}`;
}

export function Drawing({ game, nodes, places, zoom, classOf, gains, sums, isNear }: Props) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const topVisits = Math.max(1, nodes[0]?.visits ?? 1);
  const cards = nodes.flatMap((node) => {
    const place = places.get(node.id);
    if (!place || (isNear && !isNear(place))) return [];
    const classes = classOf(node);
    return [{ node, place, classes, isLit: /lit|trodden|in-flight/.test(classes) }];
  });
  const stubbed = new Set(
    cards.filter(({ node }) => node.hidden_children).map(({ place }) => place.y),
  );
  return (
    <>
      <g>
        {cards
          .toSorted((a, b) => Number(a.isLit) - Number(b.isLit))
          .map(({ node, place, classes, isLit }) => {
            const from = places.get(node.parent ?? -1);
            if (!from) return null;
            const d = edgePath(
              from,
              place,
              zoom,
              stubbed.has(from.y),
              Boolean(byId.get(node.parent ?? -1)?.hidden_children),
            );
            const weight = Math.max(
              1.2 + 9 * Math.min(1, node.visits / topVisits) ** 0.7,
              isLit ? 3 : 0,
            );
            return (
              <path
                key={node.id}
                class={`edge ${classes}`}
                d={d}
                style={{ d: `path("${d}")`, strokeWidth: weight * (zoom === "boards" ? 1 : 2) }}
              />
            );
          })}
      </g>
      <g>
        {cards.map(({ node, place, classes }) => (
          <NodeCard
            key={node.id}
            node={node}
            game={game}
            place={place}
            last={filledCell(game.layout, byId.get(node.parent ?? -1)?.board, node.board)}
            zoom={zoom}
            share={node.visits / topVisits}
            gain={gains?.get(node.id)}
            sums={sums}
            classes={node.is_terminal ? `${classes} terminal` : classes}
          />
        ))}
      </g>
    </>
  );
}
