/** Cards and the edges between them, as the page, the slides and the worksheet all draw them. */

import type { Summary } from "../../api/types";
import { filledCell } from "../../boards/geometry";
import type { ShownNode } from "../../state/holders";
import type { Zoom } from "../camera";
import type { Arrangement, Link, Point } from "../layout/shapes";
import { edgeChip } from "./chance";
import { NodeCard } from "./NodeCard";
import { type Chip, ChipMark, FoldMark, StubMark } from "./Stubs";

interface Props {
  game: Summary;
  nodes: ShownNode[];
  arranged: Arrangement;
  zoom: Zoom;
  classOf: (id: number) => string;
  /** Nodes that this iteration is yet to add. */
  ahead?: Set<number>;
  chips?: Map<number, Chip>;
  /** Show the figures that a student works from. */
  isExercise?: boolean;
  /** Leaves out what is far out of view. */
  isNear?: (place: Point) => boolean;
}

/** It ends straight down, through the figure that a phase may pin above the card. */
export function curve(from: Point, to: Point, drop = 0): string {
  const start = from.y + drop;
  const end = to.y - Math.min(12, (to.y - start) / 3);
  const middle = (start + end) / 2;
  return `V${start}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${end}V${to.y}`;
}

export function linkPath({ from, to, drop }: Link): string {
  return `M${from.x} ${from.y}${curve(from, to, drop)}`;
}

export function Drawing({
  game,
  nodes,
  arranged,
  zoom,
  classOf,
  ahead,
  chips,
  isExercise,
  isNear = () => true,
}: Props) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const topVisits = Math.max(1, nodes[0]?.visits ?? 1);
  const cards = nodes.flatMap((node) => {
    const card = arranged.cards.get(node.id);
    return card && isNear(card) ? { node, card } : [];
  });
  const edges = arranged.links
    .filter(({ to }) => isNear(to))
    .map((link) => {
      const classes = link.child === null ? "to-stub" : classOf(link.child);
      return { link, classes, isLit: /lit|trodden|in-flight|other-line/.test(classes) };
    });
  const willGrow = new Set(nodes.filter(({ id }) => ahead?.has(id)).map(({ parent }) => parent));
  return (
    <>
      <g>
        {edges
          .toSorted((a, b) => Number(a.isLit) - Number(b.isLit))
          .map(({ link, classes, isLit }) => {
            const d = linkPath(link);
            const share = Math.min(1, (byId.get(link.child ?? -1)?.visits ?? 0) / topVisits);
            const weight =
              Math.max(1.2 + 6 * share ** 0.7, isLit ? 3 : 0) * (zoom === "boards" ? 1 : 2);
            return (
              <path
                key={link.key}
                class={`edge ${classes}`}
                d={d}
                style={{ d: `path("${d}")`, strokeWidth: weight }}
              />
            );
          })}
      </g>
      <g>
        {cards.map(({ node, card }) => (
          <NodeCard
            key={node.id}
            node={node}
            game={game}
            card={card}
            last={filledCell(game.layout, byId.get(node.parent ?? -1)?.board, node.board)}
            zoom={zoom}
            share={node.visits / topVisits}
            isExercise={isExercise}
            isAhead={ahead?.has(node.id)}
            classes={`${classOf(node.id)} ${node.is_terminal ? "terminal" : ""} ${node.is_chance ? "chance" : ""}`}
          />
        ))}
      </g>
      <g>
        {arranged.stubs.filter(isNear).map((stub) => (
          <StubMark
            key={`${stub.kind} ${stub.parent}`}
            stub={stub}
            zoom={zoom}
            isAhead={!stub.visits && willGrow.has(stub.parent)}
          />
        ))}
        {arranged.folds.map((fold) => (
          <FoldMark key={fold.ids[0]} fold={fold} classes={classOf(fold.ids[0] ?? -1)} />
        ))}
        {cards.map(({ node, card }) => {
          const chip =
            zoom === "boards" &&
            (chips?.get(node.id) ??
              (!ahead?.has(node.id) && edgeChip(node, byId.get(node.parent ?? -1))));
          return chip && <ChipMark key={`${node.id} ${chip.kind}`} chip={chip} card={card} />;
        })}
      </g>
    </>
  );
}
