/** The positions of Pig, 2048 and the trap, each in a box of 100 by 100. */

import { text } from "../locales";
import { fixed } from "../locales/numbers";
import { cellSize, centreOf } from "./geometry";
import type { PictureProps } from "./types";

export function Scores({
  game,
  board: [first = 0, second = 0, points = 0, turn = 0],
  mini,
}: PictureProps) {
  const target = Number(game.params.target);
  const length = (score: number) => Math.min(84, (84 * score) / target);
  return (
    <>
      <rect class="ground" width={100} height={100} rx={4} />
      {[first, second].map((score, player) => {
        const open = player === turn ? points : 0;
        const words = open ? `${score}+${open}` : String(score);
        return (
          <g key={player} transform={`translate(0 ${mini ? 49 * player : 8 + 44 * player})`}>
            {mini ? (
              <text x={50} y={19} font-size={Math.min(36, 125 / words.length)}>
                {words}
              </text>
            ) : (
              <>
                <text x={50} y={6} font-size={7}>
                  {text().playerNumber(player + 1)}
                </text>
                <text x={50} y={18} font-size={11}>
                  {words} / {target}
                </text>
              </>
            )}
            <g transform={`translate(8 ${mini ? 38 : 27})`}>
              <rect class={player === turn ? "track turn" : "track"} width={84} height={8} rx={2} />
              <rect class="at-stake" width={length(score + open)} height={8} rx={2} />
              <rect class="held" width={length(score)} height={8} rx={2} />
            </g>
          </g>
        );
      })}
    </>
  );
}

export function Tiles({ game: { layout }, board }: PictureProps) {
  const size = cellSize(layout) - 2;
  return (
    <>
      <rect class="ground" width={100} height={100} rx={4} />
      {board.map((tile, cell) => (
        <g key={cell} transform={`translate(${centreOf(layout, cell).join(" ")})`}>
          <rect
            x={-size / 2}
            y={-size / 2}
            width={size}
            height={size}
            rx={2}
            style={{
              fill: tile
                ? `hsl(${52 - 4 * Math.log2(tile)} 90% ${94 - 3.4 * Math.min(11, Math.log2(tile))}%)`
                : "#ddd6cb",
            }}
          />
          {tile > 0 && <text font-size={Math.min(17, 32 / String(tile).length)}>{tile}</text>}
        </g>
      ))}
    </>
  );
}

const [STEPS, PIT, FAR_SIDE, TRACK_END, JUMPS] = [100_000, 1, 1.7, 2.1, 2];

/** The large picture keeps to the middle third of the box. */
export function Track({ board: [place = 0, aim = 0, jumps = 0], mini }: PictureProps) {
  const x = (length: number) => 6 + (90 * Math.max(-0.05, Math.min(length, TRACK_END))) / TRACK_END;
  const [here, there] = [x(place / STEPS), x(aim / STEPS)];
  const [level, depth, radius] = mini ? [74, 20, 8] : [52, 8, 2.2];
  const top = level - radius;
  return (
    <>
      <rect class="ground" y={mini ? 0 : 33} width={100} height={mini ? 100 : 34} rx={3} />
      <rect class="near" x={2} y={level} width={x(PIT) - 2} height={depth} />
      <rect class="far" x={x(FAR_SIDE)} y={level} width={98 - x(FAR_SIDE)} height={depth} />
      {aim !== place && (
        <path
          class="leap"
          d={`M${here} ${top}Q${(here + there) / 2} ${top - 2 * depth} ${there} ${level}`}
        />
      )}
      <circle class="jumper" cx={Math.max(here, radius + 1)} cy={top} r={radius} />
      {mini ? (
        <text x={50} y={26} font-size={36}>
          {fixed(aim / STEPS)}
        </text>
      ) : (
        <g font-size={4.6}>
          {["+0.7", text().trackPit, "+1"].map((words, part) => (
            <text key={words} x={x([0.5, 1.35, 1.9][part] ?? 0)} y={level + depth / 2}>
              {words}
            </text>
          ))}
          {[0, PIT, FAR_SIDE].map((length) => (
            <text key={length} x={x(length)} y={63.5}>
              {length}
            </text>
          ))}
          <text x={82} y={37.5}>
            {text().jumpsLeft(JUMPS - jumps)}
          </text>
        </g>
      )}
    </>
  );
}
