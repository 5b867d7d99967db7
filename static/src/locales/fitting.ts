/** Fitting users' labels into a given number of Latin letters; a Chinese one counts for more. */

function widthOf(letter: string): number {
  return letter > "\u2e7f" ? 1.8 : /[A-Zmw@%]/.test(letter) ? 1.25 : 1;
}

function fitting(letters: string[], room: number): number {
  let used = 0;
  const over = letters.findIndex((letter) => {
    used += widthOf(letter);
    return used > room;
  });
  return over < 0 ? letters.length : over;
}

export function clip(label: string, room: number): string {
  const letters = [...label.slice(0, 2 * room + 2)];
  const count = fitting(letters, room);
  return count === letters.length ? label : `${letters.slice(0, Math.max(1, count - 1)).join("")}…`;
}

export function wrap(label: string, room: number, most: number): string[] {
  const lines: string[] = [];
  let rest = [
    ...label
      .slice(0, 4 * room * most)
      .replace(/\s+/g, " ")
      .trim(),
  ];
  while (rest.length && lines.length < most - 1) {
    const count = fitting(rest, room);
    const space = count < rest.length ? rest.lastIndexOf(" ", count) : -1;
    lines.push(rest.slice(0, space > 0 ? space : count).join(""));
    rest = rest.slice(space > 0 ? space + 1 : count);
  }
  return rest.length ? [...lines, clip(rest.join(""), room)] : lines;
}
