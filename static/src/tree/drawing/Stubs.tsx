/** What stands for nodes that are left out, and the figure that a phase pins on a card. */

import { text } from "../../locales";
import type { Zoom } from "../camera";
import type { Card, Fold, Stub } from "../layout/shapes";
import { Label } from "./Label";

export function StubMark({ stub, zoom, isAhead }: { stub: Stub; zoom: Zoom; isAhead: boolean }) {
  const t = text();
  const { kind, x, y, width, height, count, visits } = stub;
  const inFull =
    kind === "note" ? [t.stubOthers(count)] : [t.stubMoves(count), t.stubVisits(visits)];
  const lines = zoom === "boards" ? inFull.slice(0, height > 24 ? 2 : 1) : [`+${count}`];
  return (
    <g
      class={`stub ${kind} ${isAhead ? "ahead" : ""}`}
      data-stub={stub.parent}
      style={{ transform: `translate(${x}px, ${y}px)` }}
    >
      <title>{`${t.stubMoves(count)}, ${t.stubVisits(visits)}`}</title>
      {kind === "triangle" ? (
        <>
          <path d={`M0 0L${width / 2} ${height}H${-width / 2}z`} />
          <Label
            class="count"
            words={String(count)}
            room={16}
            size={9}
            x={-width / 2 - 1}
            y={height / 2 + 1}
            isFigure
          />
        </>
      ) : (
        <>
          <rect x={-width / 2} width={width} height={height} rx={5} />
          {lines.map((words, row) => (
            <Label
              key={row}
              words={words}
              room={width - 4}
              size={zoom === "boards" ? 10 : 18}
              y={2 + ((row + 0.5) * (height - 4)) / lines.length}
              isFigure
            />
          ))}
        </>
      )}
    </g>
  );
}

export function FoldMark({
  fold: { x, y, width, height, ids },
  classes,
}: {
  fold: Fold;
  classes: string;
}) {
  return (
    <g
      class={`fold ${classes}`}
      data-fold={ids[ids.length >> 1]}
      transform={`translate(${x} ${y})`}
    >
      <rect x={-width / 2} width={width} height={height} rx={height / 2} />
      <Label
        words={text().foldedLevels(ids.length)}
        room={width - 12}
        size={11}
        y={height / 2}
        isFigure
      />
    </g>
  );
}

export interface Chip {
  kind: "score" | "score chosen" | "votes" | "votes chosen" | "gain" | "gain best" | "on-edge";
  /** The figure in full, and for a narrow card. */
  words: [string, string];
}

const CHIP = { width: 44, height: 15 };

/** On the edge into a card, and beside a row or the root, which have no room above. */
export function ChipMark({ chip: { kind, words }, card }: { chip: Chip; card: Card }) {
  const isBeside = card.face === "row" || card.y === 0;
  const wanted = words[0].length > 7 ? 1.5 * CHIP.width : CHIP.width;
  const width = isBeside ? wanted : Math.min(wanted, card.width);
  const x = isBeside ? card.x - (card.width + width) / 2 - 4 : card.x;
  const y = isBeside ? card.y + (card.height - CHIP.height) / 2 : card.y - CHIP.height - 1;
  return (
    <g class={`chip ${kind}`} style={{ transform: `translate(${x}px, ${y}px)` }}>
      <rect x={-width / 2} width={width} height={CHIP.height} rx={CHIP.height / 2} />
      <Label
        words={words[width < Math.min(wanted, 1.1 * CHIP.width) ? 1 : 0]}
        room={width - 5}
        size={11}
        y={CHIP.height / 2}
        bold
        isFigure
      />
    </g>
  );
}
