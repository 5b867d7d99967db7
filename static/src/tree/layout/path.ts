/** One path from the root, with the siblings of its nodes: a level is cards, or one slim row. */

import type { Summary, TreeNode } from "../../api/types";
import { CARD_GAP, cardsOf, FOLD_HEIGHT, type Level, type Shares, UNDER_CARDS } from "./levels";
import { type Arrangement, type Box, clamp, emptyArrangement, footOf, type Point } from "./shapes";
import { cardHeight, LANE, STUB, TRIANGLE } from "./sizes";

const ROW_WIDTH = 250;
const PROSE_ROW_WIDTH = 480;
const FOLD_WIDTH = 130;
/** Beside a row: on the left its score or gain, on the right the count of its siblings. */
/** An edge with both a probability and a reward needs more. */
const [CHIP_ROOM, EDGE_CHIP_ROOM] = [50, 72];
const NOTE = { width: 66, height: 18 };

/** The children of a level's parent that are not among `shown`. */
function leftOut({ parent, family }: Level, shown: TreeNode[]) {
  const others = family.filter((node) => !shown.includes(node));
  return {
    parent: parent?.id ?? 0,
    count: others.length + (parent?.hidden_children ?? 0),
    visits: others.reduce((sum, node) => sum + node.visits, parent?.hidden_visits ?? 0),
  };
}

/** Lays the levels out from the top, each under the foot of the last. */
class Descent {
  readonly arranged = emptyArrangement();
  private foot: Point | null = null;
  private bottom = 0;

  constructor(
    private readonly game: Summary,
    private readonly shares: Shares,
    private readonly room: number,
    private readonly leaf?: number,
  ) {}

  addCards(level: Level): void {
    const { nodes, width } = cardsOf(this.game, level, this.room, this.shares.widest);
    const height = cardHeight(this.game, "tall", width);
    const hidden = leftOut(level, nodes);
    const items: (TreeNode | "stub" | "lane")[] = hidden.count ? [...nodes, "stub"] : [...nodes];
    const widthOf = (item: (typeof items)[number]) =>
      item === "stub" ? STUB.width : item === "lane" ? LANE : width;
    const lane = level.hasLane ? LANE + CARD_GAP : 0;
    const span = items.reduce((sum, item) => sum + widthOf(item) + CARD_GAP, lane - CARD_GAP);
    const from = this.foot;
    const y = from ? this.bottom + this.shares.fan : 0;
    const drop = from ? this.bottom - from.y : 0;
    let left = this.under(span / 2, span / 2) - span / 2;
    // Straight below the leaf, the trail crosses none of its edges.
    if (lane) items.splice(Math.round(((from?.x ?? 0) - left) / (width + CARD_GAP)), 0, "lane");
    for (const item of items) {
      const to = { x: left + widthOf(item) / 2, y };
      left += widthOf(item) + CARD_GAP;
      if (item === "lane") {
        this.arranged.trail.push(to, { x: to.x, y: y + height });
      } else if (item === "stub") {
        this.arranged.stubs.push({ kind: "box", ...to, ...STUB, ...hidden });
        if (from)
          this.arranged.links.push({ key: `stub ${hidden.parent}`, child: null, from, to, drop });
      } else {
        const card = { ...to, width, height, face: "tall" as const };
        this.arranged.cards.set(item.id, card);
        if (from)
          this.arranged.links.push({ key: `card ${item.id}`, child: item.id, from, to, drop });
        if (item === level.chosen) this.passThrough(card, item);
        else if (item.hidden_children) this.addTriangle(card, item);
      }
    }
    this.bottom = y + height + (from ? UNDER_CARDS : 0);
  }

  addRow(level: Level): void {
    const { chosen } = level;
    const most = this.game.layout.kind === "prose" ? PROSE_ROW_WIDTH : ROW_WIDTH;
    const { has_chance, has_rewards } = this.game.values;
    const chip = has_chance && has_rewards ? EDGE_CHIP_ROOM : CHIP_ROOM;
    const width = Math.min(most, this.room - chip - NOTE.width - CARD_GAP);
    const x = this.under(width / 2 + chip, width / 2 + NOTE.width + CARD_GAP);
    const y = this.foot ? this.bottom + this.shares.rowGap : 0;
    const box = { x, y, width, height: this.shares.row };
    const hidden = leftOut(level, chosen ? [chosen] : []);
    const beside = x + width / 2 + CARD_GAP + NOTE.width / 2;
    this.bottom = y + box.height;
    if (!chosen) {
      // The leaf's own new children stand aside, and leave the way down to the trail.
      const to = { x: beside, y };
      this.arranged.stubs.push({ kind: "box", ...to, ...NOTE, ...hidden });
      const from = this.foot && { x: Math.min(beside, this.foot.x + 12), y: this.foot.y };
      if (from) this.arranged.links.push({ key: `stub ${hidden.parent}`, child: null, from, to });
      return;
    }
    if (hidden.count) {
      const at = { x: beside, y: y + (box.height - NOTE.height) / 2 };
      this.arranged.stubs.push({ kind: "note", ...at, ...NOTE, ...hidden });
    }
    this.arranged.cards.set(chosen.id, { ...box, face: "row" });
    this.linkTo(box, chosen.id);
    this.passThrough(box, chosen);
  }

  addFold(ids: number[]): void {
    const x = this.under(FOLD_WIDTH / 2, FOLD_WIDTH / 2);
    const box = { x, y: this.bottom + this.shares.rowGap, width: FOLD_WIDTH, height: FOLD_HEIGHT };
    this.arranged.folds.push({ ...box, ids });
    this.linkTo(box, ids[0] ?? 0);
    this.foot = footOf(box);
    this.bottom = this.foot.y;
  }

  /** As nearly under the last foot as the room on either side allows. */
  private under(left: number, right: number): number {
    return clamp(this.foot?.x ?? 0, left - this.room / 2, this.room / 2 - right);
  }

  private linkTo({ x, y, width }: Box, child: number): void {
    const from = this.foot;
    if (!from) return;
    const to = { x: clamp(from.x, x - width / 2 + 12, x + width / 2 - 12), y };
    this.arranged.links.push({ key: `card ${child}`, child, from, to });
  }

  private passThrough(box: Box, node: TreeNode): void {
    this.foot = footOf(box);
    if (node.id === this.leaf) this.arranged.trail.push(this.foot);
  }

  private addTriangle(card: Box, { id, hidden_children, hidden_visits }: TreeNode): void {
    const hidden = { parent: id, count: hidden_children, visits: hidden_visits };
    this.arranged.stubs.push({ kind: "triangle", ...footOf(card), ...TRIANGLE, ...hidden });
  }
}

export function arrangePath(
  game: Summary,
  levels: Level[],
  shares: Shares,
  room: number,
  leaf?: number,
): Arrangement {
  const descent = new Descent(game, shares, room, leaf);
  let folded: number[] = [];
  for (const [index, level] of levels.entries()) {
    if (!shares.kept.has(index)) {
      folded.push(level.chosen?.id ?? 0);
      continue;
    }
    if (folded.length) descent.addFold(folded);
    folded = [];
    if (shares.carded.has(index)) descent.addCards(level);
    else descent.addRow(level);
  }
  return descent.arranged;
}
