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
