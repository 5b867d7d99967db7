/**
 * Sharing a pane's height out among the levels of a path.
 *
 * The level in focus is a row of cards, and any other at least a slim row. If even that is too
 * high, the middle folds. Height that is left over turns more levels into cards, then enlarges them.
 */

import type { Summary, TreeNode } from "../../api/types";
import { ALWAYS_SHOWN } from "../../state/scenes";
import type { Size } from "../../ui/useSize";
import { clamp } from "./shapes";
import { boardSizes, cardHeight, cardWidths, isFine, LANE, STUB } from "./sizes";

/** The children of one node of the path. The root is a level by itself, with no parent. */
export interface Level {
  parent?: TreeNode;
  chosen?: TreeNode;
  /** Those that the server sent, in the order of their actions. */
  family: TreeNode[];
  /** The trail to the rollout passes through it. */
  hasLane?: boolean;
}

export interface Shares {
  /** The levels that are not folded, and those of them that are cards. */
  kept: Set<number>;
  carded: Set<number>;
  widest: number;
  board: number;
  row: number;
  rowGap: number;
  fan: number;
}

export const CARD_GAP = 4;
export const FOLD_HEIGHT = 18;
/** Below cards, for their triangles. */
export const UNDER_CARDS = 10;

const TIGHTEST = { row: 20, rowGap: 4, fan: 26 };
const ROOMIEST = { row: 36, rowGap: 14, fan: 60 };

/** Which of a level's nodes get cards, and how wide. */
export function cardsOf(game: Summary, level: Level, room: number, widest: number) {
  const { family, chosen, parent } = level;
  const total = family.length + (parent?.hidden_children ?? 0);
  const free = room - (level.hasLane ? LANE + CARD_GAP : 0);
  const fitting = (width: number) => Math.floor(width / (cardWidths(game).usual + CARD_GAP));
  const isWhole = total === family.length && total <= Math.max(ALWAYS_SHOWN, fitting(free));
  const forCards = isWhole ? free : free - STUB.width - CARD_GAP;
  const count = isWhole ? total : clamp(fitting(forCards), 1, family.length);
  const weight = (node: TreeNode) => (node === chosen ? Infinity : node.visits + (node.prior ?? 0));
  const shown = new Set(family.toSorted((a, b) => weight(b) - weight(a)).slice(0, count));
  const width = Math.min(widest, Math.floor(forCards / count - CARD_GAP));
  return { nodes: family.filter((node) => shown.has(node)), width };
}

export class Budget {
  constructor(
    private readonly game: Summary,
    private readonly levels: Level[],
    private readonly room: Size,
    private readonly stripHeight: (board: number) => number,
  ) {}

  /** The least height that shows these levels, with only the one in focus as cards. */
  least(kept: Set<number>, focus: number): number {
    return this.height(this.tightest(kept, focus));
  }

  /** `wanted` lists the levels that matter most: the first is the one in focus. */
  share(wanted: number[]): Shares {
    const [focus = 0] = wanted;
    const last = this.levels.length - 1;
    const fromBothEnds = this.levels.map((_, turn) => (turn % 2 ? last - (turn >> 1) : turn >> 1));
    let shares = this.tightest(new Set(fromBothEnds), focus);
    const adopt = (changes: Partial<Shares>) => {
      const fits = this.height({ ...shares, ...changes }) <= this.room.height;
      if (fits) shares = { ...shares, ...changes };
      return fits;
    };
    if (!adopt({})) {
      shares.kept = new Set([0, focus - 1, last, ...wanted].filter((level) => level >= 0));
      fromBothEnds.every((level) => adopt({ kept: new Set(shares.kept).add(level) }));
      return shares;
    }
    const grow = (name: "widest" | "board" | "row" | "rowGap" | "fan", most: number) => {
      while (shares[name] < most && adopt({ [name]: shares[name] + 2 }));
    };
    const widths = cardWidths(this.game);
    grow("widest", widths.usual);
    grow("fan", 36);
    grow("row", 24);
    grow("board", boardSizes(this.game).least + 8);
    for (const level of new Set([...wanted, 1, last, ...this.levels.keys()]))
      if (level && level <= last) adopt({ carded: new Set(shares.carded).add(level) });
    if (isFine(this.game)) grow("widest", widths.usual + 20);
    adopt({ carded: new Set(shares.carded).add(0) });
    grow("rowGap", 8);
    grow("fan", 46);
    grow("widest", widths.most);
    grow("row", ROOMIEST.row);
    grow("board", boardSizes(this.game).most);
    grow("fan", ROOMIEST.fan);
    grow("rowGap", ROOMIEST.rowGap);
    return shares;
  }

  private tightest(kept: Set<number>, focus: number): Shares {
    const widest = Math.round(cardWidths(this.game).usual * 0.8);
    const board = boardSizes(this.game).least;
    return { kept, carded: new Set([focus]), widest, board, ...TIGHTEST };
  }

  private height({ kept, carded, widest, board, row, rowGap, fan }: Shares): number {
    let total = this.stripHeight(board) + rowGap;
    for (const index of kept) {
      const level = this.levels[index];
      if (index && !kept.has(index - 1)) total += FOLD_HEIGHT + rowGap;
      if (level && carded.has(index)) {
        const { width } = cardsOf(this.game, level, this.room.width, widest);
        total += cardHeight(this.game, "tall", width) + (index ? fan + UNDER_CARDS : 0);
      } else {
        total += row + (index ? rowGap : 0);
      }
    }
    return total;
  }
}
