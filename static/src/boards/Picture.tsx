/** A position, drawn in a box of 100 by 100 with few elements: it is a tree node's face too. */

import type { Layout } from "../api/types";
import { Scores, Tiles, Track } from "./ChancePictures";
import { cellSize, centreOf, hasPicture, isGrid, isLarge, isWooden, winningLine } from "./geometry";
import { TextPicture } from "./TextPicture";
import type { PictureProps } from "./types";
import { World } from "./World";

type Shape = (x: number, y: number, r: number) => string;

const n = (value: number) => Math.round(value * 100) / 100;

const disc: Shape = (x, y, r) =>
  `M${n(x - r)} ${n(y)}a${n(r)} ${n(r)} 0 1 0 ${n(2 * r)} 0a${n(r)} ${n(r)} 0 1 0 ${n(-2 * r)} 0`;
const cross: Shape = (x, y, r) =>
  `M${n(x - r)} ${n(y - r)}l${n(2 * r)} ${n(2 * r)}m0 ${n(-2 * r)}l${n(-2 * r)} ${n(2 * r)}`;
const square: Shape = (x, y, r) => `M${n(x - r)} ${n(y - r)}h${n(2 * r)}v${n(2 * r)}h${n(-2 * r)}z`;
const CROWN = [
  [-0.75, 0.8],
  [-1, -0.55],
  [-0.45, 0],
  [0, -0.9],
  [0.45, 0],
  [1, -0.55],
  [0.75, 0.8],
] as const;
const crown: Shape = (x, y, r) =>
  `M${CROWN.map(([dx, dy]) => `${n(x + dx * r)} ${n(y + dy * r)}`).join("L")}z`;

/** Each player's piece, and its radius as a share of a cell. */
const PIECES: Record<string, [Shape, Shape, number]> = {
  marks: [cross, disc, 0.26],
  drop: [disc, disc, 0.44],
  discs: [disc, disc, 0.41],
  stones: [disc, disc, 0.47],
  go: [disc, disc, 0.47],
  queens: [crown, crown, 0.38],
};

function shapes(
  layout: Layout,
  shape: Shape,
  share: number,
  has: (cell: number) => boolean,
): string {
  const radius = cellSize(layout) * share;
  let path = "";
  for (let cell = 0; cell < layout.rows * layout.columns; cell++) {
    if (has(cell)) path += shape(...centreOf(layout, cell), radius);
  }
  return path;
}

function markings(layout: Layout): string {
  const { kind, columns } = layout;
  if (kind === "drop") return shapes(layout, disc, 0.44, () => true);
  if (kind === "queens") {
    return shapes(
      layout,
      square,
      0.5,
      (cell) => (Math.floor(cell / columns) + (cell % columns)) % 2 === 1,
    );
  }
  const size = cellSize(layout);
  // Stones sit on the lines; marks and discs sit between them.
  const onLines = isWooden(layout);
  const [from, to] = onLines ? [n(size / 2), n(100 - size / 2)] : [0, 100];
  return Array.from({ length: onLines ? columns : columns - 1 }, (_, line) => {
    const at = n((line + (onLines ? 0.5 : 1)) * size);
    return `M${at} ${from}V${to}M${from} ${at}H${to}`;
  }).join("");
}

/** The marked points of a wooden board: the centre, the corners and, on the largest, the sides. */
function isStar({ columns }: Layout, cell: number): boolean {
  const [edge, middle] = [columns < 12 ? 2 : 3, (columns - 1) / 2];
  const places = [Math.floor(cell / columns), cell % columns];
  const atEdge = places.filter((place) => place === edge || place === columns - 1 - edge).length;
  const inMiddle = places.filter((place) => place === middle).length;
  return atEdge === 2 || inMiddle === 2 || (atEdge + inMiddle === 2 && columns > 15);
}

const knownMarkings = new Map<string, string>();

function markingsOf(layout: Layout): string {
  const key = `${layout.kind} ${layout.columns}`;
  if (!knownMarkings.has(key)) knownMarkings.set(key, markings(layout));
  return knownMarkings.get(key) ?? "";
}

function Grid({ game, board, last, isOver, mini = false }: PictureProps) {
  const { layout } = game;
  const won = isOver && winningLine(game, board)?.map((cell) => centreOf(layout, cell).join(" "));
  const [first, second, share] = PIECES[layout.kind] ?? [disc, disc, 0.4];
  const size = cellSize(layout);
  const height = size * layout.rows;
  const [x, y] = centreOf(layout, last ?? 0);
  const ring = mini ? Math.max(size * 0.48, 6) : size * (isLarge(layout) ? 0.26 : 0.48);
  return (
    <>
      <rect class="ground" y={50 - height / 2} width={100} height={height} rx={mini ? 4 : 1.5} />
      <path class="markings" d={markingsOf(layout)} />
      {!mini && isWooden(layout) && layout.columns >= 9 && (
        <path class="stars" d={shapes(layout, disc, 0.1, (cell) => isStar(layout, cell))} />
      )}
      <path class="first" d={shapes(layout, first, share, (cell) => board[cell] === 1)} />
      <path class="second" d={shapes(layout, second, share, (cell) => board[cell] === 2)} />
      {last !== undefined && (
        <path class="last" d={(layout.kind === "marks" ? square : disc)(x, y, ring)} />
      )}
      {won && <path class="winning" d={`M${won.join("L")}`} />}
    </>
  );
}

function Heap({ game, board: [chips = 0], mini }: PictureProps) {
  const start = Number(game.params.chips);
  const columns = Math.ceil(Math.sqrt(start));
  const layout = { kind: "nim", columns, rows: Math.ceil(start / columns) };
  return (
    <>
      <rect class="ground" width={100} height={100} rx={4} />
      {!mini && (
        <g transform="translate(11 22) scale(0.78)">
          <path class="markings" d={shapes(layout, disc, 0.38, (chip) => chip < start)} />
          <path class="first" d={shapes(layout, disc, 0.38, (chip) => chip < chips)} />
        </g>
      )}
      <text x={50} y={mini ? 42 : 12} font-size={mini ? (chips > 99 ? 36 : 52) : 16}>
        {chips}
      </text>
      {mini && <rect class="first" x={8} y={78} width={(84 * chips) / start} height={12} rx={3} />}
    </>
  );
}

function Total({ game, board: [sum = 0, taken = 0], mini }: PictureProps) {
  const [target, allowed] = [Number(game.params.target), Number(game.params.max_moves)];
  const reach = Math.min(84, (70 * sum) / target);
  const size = Math.min(mini ? 52 : 30, 140 / String(sum).length);
  return (
    <>
      <rect class="ground" width={100} height={100} rx={4} />
      <text x={50} y={mini ? 42 : 28} font-size={size}>
        {sum}
      </text>
      <g transform={mini ? undefined : "translate(0 -22)"}>
        <rect class="markings" x={8} y={78} width={84} height={12} rx={3} />
        <rect
          class={sum > target ? "second" : "first"}
          x={8}
          y={78}
          width={reach}
          height={12}
          rx={3}
        />
        <path class="goal" d="M78 73v22" />
      </g>
      {!mini && (
        <>
          <text x={78} y={79} font-size={8}>
            {target}
          </text>
          <rect class="markings" x={8} y={90} width={84} height={3} />
          <rect class="used" x={8} y={90} width={(84 * taken) / allowed} height={3} />
          <text x={20} y={84} font-size={6}>
            {taken} / {allowed}
          </text>
        </>
      )}
    </>
  );
}

export function Picture(props: PictureProps) {
  const { layout } = props.game;
  if (!hasPicture(layout)) return null;
  const Drawing = isGrid(layout)
    ? Grid
    : ({ nim: Heap, sum: Total, world: World, pig: Scores, tiles: Tiles, jumps: Track }[
        layout.kind
      ] ?? TextPicture);
  return (
    <g class={`picture ${layout.kind} ${props.mini ? "mini" : "full"}`}>
      <Drawing {...props} />
    </g>
  );
}

/** A small picture for use among text. */
export function MiniBoard(props: PictureProps) {
  if (!hasPicture(props.game.layout)) return null;
  return (
    <svg class="mini-board" viewBox="0 0 100 100" aria-hidden="true">
      <Picture {...props} mini />
    </svg>
  );
}
