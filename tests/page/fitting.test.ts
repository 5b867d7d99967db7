import * as fc from "fast-check";
import { expect, test } from "vitest";
import { clip } from "../../static/src/locales/fitting";

const rooms = fc.integer({ min: 4, max: 30 });

function textOf(...letters: string[]) {
  return fc.string({ unit: fc.constantFrom(...letters), maxLength: 150, size: "max" });
}

test("a label that fits is kept, and a longer one fills its room and ends in an ellipsis", async () => {
  await fc.assert(
    fc.property(textOf("a", "b", "1"), rooms, (label, room) => {
      const expected = label.length <= room ? label : `${label.slice(0, room - 1)}…`;
      expect(clip(label, room)).toBe(expected);
    }),
  );
});

test("a Chinese character takes the room of 1.8 letters, and a capital that of 1.25", () => {
  expect([clip("蒙特卡洛树", 10), clip("蒙特卡洛树搜", 10)]).toEqual(["蒙特卡洛树", "蒙特卡洛…"]);
  expect([clip("ABCD", 5), clip("ABCDE", 5)]).toEqual(["ABCD", "ABC…"]);
});

test("no character is cut in half", async () => {
  await fc.assert(
    fc.property(textOf("a", "😀", "𠮷", " "), rooms, (label, room) => {
      expect(clip(label, room)).not.toMatch(/\p{Surrogate}/u);
    }),
  );
});
