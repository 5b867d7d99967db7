/** A small tree of boxes with a few lines of text each, as in a textbook. */

import { stratify, tree } from "d3-hierarchy";
import { Label } from "./Label";

const [GAP, LINE, LEVEL_GAP, MARGIN] = [6, 14, 26, 4];
const SMALLEST_SCALE = 0.8;

/** The first line is its name. A parent comes before its children. */
export interface Box {
  /** Its place in the list. */
  parent: number | null;
  lines: string[];
  onEdge: string;
  isAhead: boolean;
  isChance: boolean;
  /** A class for the box and the edge into it. */
  mark?: string;
  /** Of the text that it was read from. */
  line?: number;
}

interface Props {
  boxes: Box[];
  label: string;
  boxWidth?: number;
  onPick?: (box: Box) => void;
}

export function PlainTree({ boxes, label, boxWidth = 66, onPick }: Props) {
  const height = LINE * Math.max(...boxes.map(({ lines }) => lines.length)) + 6;
  const root = stratify<Box>()
    .id((_, place) => String(place))
    .parentId(({ parent }) => parent?.toString())(boxes);
  const placed = tree<Box>()
    .nodeSize([boxWidth + GAP, height + LEVEL_GAP])
    .separation((a, b) => (a.parent === b.parent ? 1 : 1.1))(root)
    .descendants();
  const left = Math.min(...placed.map(({ x }) => x)) - boxWidth / 2 - MARGIN;
  const width = Math.max(...placed.map(({ x }) => x)) + boxWidth / 2 + MARGIN - left;
  const whole = Math.max(...placed.map(({ y }) => y)) + height + 2 * MARGIN;
  const classOf = ({ isAhead, isChance, mark }: Box) =>
    [isAhead && "ahead", isChance && "chance", mark].filter(Boolean).join(" ");
  return (
    <svg
      class="plain-tree"
      role="img"
      aria-label={label}
      viewBox={`${left} ${-MARGIN} ${width} ${whole}`}
      style={{ "--width": `${width}px`, "--height": `${whole}px`, "--least": SMALLEST_SCALE }}
    >
      {placed.map(
        ({ x, y, parent, data, id }) =>
          parent && (
            <path
              key={id}
              class={classOf(data)}
              d={`M${parent.x} ${parent.y + height}v6H${x}V${y}`}
            />
          ),
      )}
      {placed.map(({ x, y, data: box, id }) => (
        // biome-ignore lint/a11y/noStaticElementInteractions: a shortcut to what the keyboard reaches elsewhere
        <g
          key={id}
          data-line={box.line}
          transform={`translate(${x} ${y})`}
          class={classOf(box)}
          onClick={() => onPick?.(box)}
        >
          <title>{box.lines[0]}</title>
          <rect x={-boxWidth / 2} width={boxWidth} height={height} rx={box.isChance ? 14 : 4} />
          <Label class="on-edge" words={box.onEdge} room={boxWidth} size={11} y={-8} isFigure />
          {box.lines.map((words, row) => (
            <Label
              key={row}
              class="line"
              words={words}
              room={boxWidth - 4}
              size={row ? 11 : 12}
              y={3 + LINE * (row + 0.5)}
              bold={!row}
              isFigure={row > 0}
            />
          ))}
        </g>
      ))}
    </svg>
  );
}
