/** Text that stays within a width, in whatever font the machine has. */

const MEASURED_AT = 100;
const MOST_REMEMBERED = 5000;
const SMALLEST_WORDS = 9;
const LONGEST = 200;

const widths = new Map<string, number>();
let ruler: { context: CanvasRenderingContext2D | null; family: string } | undefined;

/** At a font size of 1. The page's digits all have the width of a 0. */
function widthOf(words: string, bold: boolean): number {
  const plain = words.replace(/\d/g, "0");
  const key = `${Number(bold)}${plain}`;
  let width = widths.get(key);
  if (width === undefined) {
    ruler ??= {
      context: document.createElement("canvas").getContext("2d"),
      family: getComputedStyle(document.body).fontFamily,
    };
    const { context, family } = ruler;
    if (context) context.font = `${bold ? 700 : 400} ${MEASURED_AT}px ${family}`;
    width = (context?.measureText(plain).width ?? 0) / MEASURED_AT;
    if (widths.size > MOST_REMEMBERED) widths.clear();
    widths.set(key, width);
  }
  return width;
}

export function fits(words: string, room: number, size: number, bold = false): boolean {
  return widthOf(words, bold) * size <= room;
}

/** How many letters from the start fit, with `ending` after them. */
function fitting(
  letters: string[],
  room: number,
  size: number,
  bold: boolean,
  ending = "",
): number {
  let [low, high] = [0, letters.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (fits(letters.slice(0, middle).join("") + ending, room, size, bold)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** At most `most` lines; the last holds all that is left, for `Label` to cut. */
export function wrap(words: string, room: number, size: number, most: number): string[] {
  const lines: string[] = [];
  let rest = [...words.slice(0, LONGEST).replace(/\s+/g, " ").trim()];
  while (rest.length && lines.length < most - 1) {
    const count = Math.max(1, fitting(rest, room, size, true));
    const space = count < rest.length ? rest.lastIndexOf(" ", count) : -1;
    lines.push(rest.slice(0, space > 0 ? space : count).join(""));
    rest = rest.slice(space > 0 ? space + 1 : count);
  }
  return rest.length ? [...lines, rest.join("")] : lines;
}

interface Props {
  words: string;
  room: number;
  size: number;
  x?: number;
  y: number;
  class?: string;
  bold?: boolean;
  /** A figure only ever shrinks. Other words shrink a little, and are then cut short. */
  isFigure?: boolean;
}

export function Label({ words, room, size, bold = false, isFigure, ...rest }: Props) {
  const letters = [...words.slice(0, LONGEST)];
  let shown = letters.join("");
  let fitted = Math.min(size, room / widthOf(shown, bold));
  if (!isFigure && fitted < Math.min(size, SMALLEST_WORDS)) {
    fitted = Math.min(size, SMALLEST_WORDS + 1);
    shown = `${letters.slice(0, fitting(letters, room, fitted, bold, "…")).join("")}…`;
  }
  return (
    <text {...rest} font-size={Math.floor(fitted * 10) / 10} font-weight={bold ? 700 : 400}>
      {shown}
    </text>
  );
}
