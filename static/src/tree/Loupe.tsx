/** A large copy of the small board under the pointer, or in focus, and how else it is reached. */

import type { Summary } from "../api/types";
import { LargeBoard } from "../boards/Board";
import { filledCell, hasPicture } from "../boards/geometry";
import { text } from "../locales";
import { lineName, moveName, nodeLabel } from "../locales/names";
import type { Scene } from "../state/scenes";
import type { Viewer } from "../state/viewer";

/** The card or rollout move, and where it is within the pane. */
export interface Sighted {
  node?: number;
  move?: number;
  isLeft: boolean;
  isHigh: boolean;
}

export function sight(target: EventTarget | null, pane: Element): Sighted | null {
  const found = (target as Element).closest<SVGElement>("[data-node], [data-move]");
  if (!found) return null;
  const [own, outer] = [found.getBoundingClientRect(), pane.getBoundingClientRect()];
  const { node, move } = found.dataset;
  return {
    ...(node ? { node: Number(node) } : { move: Number(move) }),
    isLeft: own.left + own.right < outer.left + outer.right,
    isHigh: own.top + own.bottom < outer.top + outer.bottom,
  };
}

/** A loupe keeps to the far corner, so that it never covers what it enlarges. */
export function farCorner(isLeft: boolean, isHigh: boolean): Record<string, string> {
  return { [isLeft ? "right" : "left"]: "0.5rem", [isHigh ? "bottom" : "top"]: "0.5rem" };
}

function positionOf(
  viewer: Viewer,
  { step, tree, summary }: Scene,
  { node: id, move = 0 }: Sighted,
) {
  if (id === undefined) {
    const [boards, moves] = [viewer.rollout.value, step?.simulation.moves ?? []];
    const board = boards[move];
    const title = `${text().inRollout(move)}: ${moveName(moves[move - 1]?.label ?? "")}`;
    return board && { title, board, before: boards[move - 1], isOver: move === moves.length };
  }
  const node = tree.nodes.find((each) => each.id === id);
  if (!node || id === viewer.inspected.value) return undefined;
  return {
    title: nodeLabel(node.label, summary),
    board: node.board,
    before: tree.nodes.find((each) => each.id === node.parent)?.board,
    isOver: node.is_terminal,
  };
}

export function Loupe({
  viewer,
  scene,
  sighted,
}: {
  viewer: Viewer;
  scene: Scene;
  sighted: Sighted;
}) {
  const game: Summary = scene.summary;
  const position = positionOf(viewer, scene, sighted);
  if (!position) return null;
  const { title, board, before, isOver } = position;
  const t = text();
  const node = viewer.nodes.value.find(({ id }) => id === sighted.node);
  return (
    <figure class="loupe" style={farCorner(sighted.isLeft, sighted.isHigh)}>
      <figcaption>{title}</figcaption>
      {hasPicture(game.layout) && (
        <LargeBoard
          game={game}
          board={board}
          last={filledCell(game.layout, before, board)}
          isOver={isOver}
        />
      )}
      {node?.other_line && (
        <p class="other-line">
          {t.alsoReached(lineName(node.other_line))}{" "}
          {node.position_visits !== undefined && t.shareOfVisits(node.visits, node.position_visits)}
        </p>
      )}
    </figure>
  );
}
