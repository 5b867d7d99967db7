/** Choosing a layout for a pane: the whole tree while it fits, and otherwise the path. */

import type { Summary, TreeNode } from "../../api/types";
import { hasPicture } from "../../boards/geometry";
import type { Scene } from "../../state/scenes";
import type { Size } from "../../ui/useSize";
import { Budget, type Level } from "./levels";
import { arrangePath } from "./path";
import { type Arrangement, boundsOf, childrenOf, clamp } from "./shapes";
import { boardSizes, cardHeight, cardWidths, stripSize } from "./sizes";
import { arrangeTidily, type Style } from "./tidy";

export const MARGIN = 8;
/** A path this deep is shown whole, if need be at a smaller scale. */
const UNFOLDED_DEPTH = 12;
const SMALLEST_SCALE = 0.75;
const NARROWEST_ROOM = 340;
const TRAIL = 12;
const [LEAST_GAP, MOST_GAP] = [20, 72];
const SQUAT_WIDTHS = [92, 84, 76, 68, 62];

/** What to draw of a scene. */
export interface Subject {
  scene: Scene;
  nodes: TreeNode[];
  /** Ids from the root down. */
  path: number[];
  /** Also the children of the path's last node. */
  showsBelow: boolean;
  /** The node whose result is drawn below the tree. */
  leaf?: number;
  /** The levels that matter most; the first is the one in focus. */
  levels: number[];
}

export interface Fitted extends Arrangement {
  /** How it fills the pane; null if it is a drawing of any size, to pan and zoom. */
  view: { scale: number; middle: number } | null;
}

function stripHeight({ scene: { summary, step }, leaf }: Subject, board: number): number {
  return step && leaf !== undefined ? TRAIL + stripSize(summary, step, board, 0).height : 0;
}

/** Put the strip under everything else, as near the trail as it can be between two sides. */
function withStrip(
  arranged: Arrangement,
  { scene }: Subject,
  board: number,
  left: number,
  right: number,
) {
  const start = arranged.trail.at(-1);
  if (!scene.step || !start) return arranged;
  const size = stripSize(scene.summary, scene.step, board, right - left);
  const x = clamp(start.x, left + size.width / 2, right - size.width / 2);
  const y = boundsOf(arranged).bottom + TRAIL;
  const trail = [...arranged.trail, { x: start.x, y }];
  return { ...arranged, trail, strip: { x, y, ...size, board } };
}

function styleOf(game: Summary, face: "tall" | "squat", width: number, gap = LEAST_GAP): Style {
  return { face, width, height: cardHeight(game, face, width), gap };
}

/** From the most readable to the least. */
function stylesFor(game: Summary): Style[] {
  const { least, usual, most } = cardWidths(game);
  const tall = Array.from({ length: most - least + 1 }, (_, less) => most - less)
    .filter((width) => width < usual * 0.7 || width % 4 === 0)
    .map((width) => styleOf(game, "tall", width));
  const isRoomy = ({ width }: Style) => width >= usual * 0.8;
  const squat = hasPicture(game.layout)
    ? SQUAT_WIDTHS.map((width) => styleOf(game, "squat", width))
    : [];
  return [...tall.filter(isRoomy), ...squat, ...tall.filter((style) => !isRoomy(style))];
}

function wholeTree(subject: Subject, pane: Size, scale: number): Fitted | null {
  const room = roomIn(pane, scale);
  const { scene, nodes, leaf } = subject;
  if (scene.tree.nodes.length < scene.tree.total_nodes) return null;
  const boards = boardSizes(scene.summary);
  for (const style of stylesFor(scene.summary)) {
    const { left, right, bottom } = boundsOf(arrangeTidily(nodes, { ...style, leaf }));
    const gaps = Math.round((bottom - style.height) / (style.height + style.gap));
    const spare = room.height - bottom - stripHeight(subject, boards.least);
    // Large cards are no gain if their edges are squeezed flat.
    const wanted = style.face === "tall" ? Math.max(0, style.width - 32) * 0.6 * gaps : 0;
    if (right - left > room.width || spare < wanted) continue;
    const board = Math.min(boards.most, boards.least + spare / (gaps + 2));
    const gap = Math.min(MOST_GAP, style.gap + (spare - board + boards.least) / Math.max(1, gaps));
    const middle = (left + right) / 2;
    const arranged = arrangeTidily(nodes, { ...style, leaf, gap });
    const sides = [middle - room.width / 2, middle + room.width / 2] as const;
    return { ...withStrip(arranged, subject, board, ...sides), view: { scale, middle } };
  }
  return null;
}

function levelsOf({ nodes, path, showsBelow, leaf }: Subject): Level[] {
  const children = childrenOf(nodes);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const line = path.flatMap((id) => byId.get(id) ?? []);
  // A small tree comes whole, but here all that lies below a sibling is hidden.
  const familyOf = (parent: TreeNode, chosen?: TreeNode) =>
    (children.get(parent.id) ?? []).map((node) => {
      const below = children.get(node.id) ?? [];
      const hidden_children = node.hidden_children + below.length;
      const hidden_visits = below.reduce((sum, { visits }) => sum + visits, node.hidden_visits);
      return node === chosen ? node : { ...node, hidden_children, hidden_visits };
    });
  const levels: Level[] = line.map((chosen, depth) => {
    const parent = line[depth - 1];
    return { parent, chosen, family: parent ? familyOf(parent, chosen) : [chosen] };
  });
  const parent = line.at(-1);
  const family = showsBelow && parent ? familyOf(parent) : [];
  return family.length ? [...levels, { parent, family, hasLane: parent?.id === leaf }] : levels;
}

function pathAlone(subject: Subject, pane: Size, largest: number): Fitted {
  const game = subject.scene.summary;
  const levels = levelsOf(subject);
  const wanted = subject.levels.map((level) => Math.min(level, levels.length - 1));
  const roomAt = (scale: number) => roomIn(pane, scale);
  const budgetAt = (scale: number) =>
    new Budget(game, levels, roomAt(scale), (board) => stripHeight(subject, board));
  const unfolded = Math.min(
    levels.length,
    UNFOLDED_DEPTH + 1 + levels.length - subject.path.length,
  );
  const needed = budgetAt(largest).least(
    new Set(Array(unfolded).keys()),
    Math.min(wanted[0] ?? 0, unfolded - 1),
  );
  let scale = Math.min(largest, Math.max(SMALLEST_SCALE, pane.height / (needed + 2 * MARGIN + 1)));
  // A smaller scale leaves room for wider cards, which are also taller.
  const all = new Set(levels.keys());
  const isCramped = () => budgetAt(scale).least(all, wanted[0] ?? 0) > roomAt(scale).height;
  while (unfolded === levels.length && scale > SMALLEST_SCALE && isCramped()) scale -= 0.01;
  const shares = budgetAt(scale).share(wanted);
  const { width } = roomAt(scale);
  const arranged = arrangePath(game, levels, shares, width, subject.leaf);
  return {
    ...withStrip(arranged, subject, shares.board, -width / 2, width / 2),
    view: { scale, middle: 0 },
  };
}

function roomIn({ width, height }: Size, scale: number): Size {
  return { width: width / scale - 2 * MARGIN, height: height / scale - 2 * MARGIN };
}

function explored(subject: Subject): Fitted {
  const game = subject.scene.summary;
  const style = styleOf(game, "tall", cardWidths(game).usual, 72);
  const arranged = arrangeTidily(subject.nodes, { ...style, leaf: subject.leaf });
  const x = arranged.trail.at(-1)?.x ?? 0;
  return { ...withStrip(arranged, subject, boardSizes(game).least, x - 320, x + 320), view: null };
}

/** `reading` is the scale at which cards are meant to be read. */
export function arrange(subject: Subject, pane: Size, reading: number): Fitted {
  if (subject.scene.isExploring) return explored(subject);
  const scale = Math.min(reading, pane.width / (NARROWEST_ROOM + 2 * MARGIN));
  for (const each of scale > 1 ? [scale, (scale + 1) / 2, 1] : [scale]) {
    const whole = wholeTree(subject, pane, each);
    if (whole) return whole;
  }
  return pathAlone(subject, pane, scale);
}
