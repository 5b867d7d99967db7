import * as fc from "fast-check";
import { expect, test } from "vitest";
import { amount, signedValue, valueText, winRate } from "../../static/src/locales/values";
import { gameOf } from "./scenes";

test("the ends of a game's range are -1 and 1, and a better value never looks worse", async () => {
  const ranges = fc.tuple(fc.integer({ min: -50, max: 0 }), fc.integer({ min: 1, max: 5000 }));
  await fc.assert(
    fc.property(ranges, fc.boolean(), ([low, high], has_rewards) => {
      const game = gameOf({ values: { low, high, has_rewards } });
      const steps = Array.from({ length: 9 }, (_, eighths) => low + ((high - low) * eighths) / 8);
      const shown = steps.map((value) => signedValue(value, game));
      expect([shown[0], shown[8]]).toEqual([-1, 1]);
      expect(shown).toEqual(shown.toSorted((a, b) => a - b));
    }),
  );
});

test("with rewards of both signs, gaining nothing is in the middle", () => {
  const game = gameOf({ values: { low: -4, high: 1, has_rewards: true } });
  expect([-2, 0, 0.5].map((value) => signedValue(value, game))).toEqual([-0.5, 0, 0.5]);
});

test("a game with only one possible value has it in the middle", () => {
  expect(signedValue(0, gameOf({ values: { low: 0, high: 0, has_rewards: true } }))).toBe(0);
});

test("a draw is half a win on either scale", () => {
  expect([-1, 0, 0.5].map((value) => winRate(value, gameOf()))).toEqual([0, 0.5, 0.75]);
  expect(winRate(0.5, gameOf({ values: { low: 0 } }))).toBe(0.5);
});

test.each([
  ["a sign where values can be negative", gameOf(), 0.256, "+0.26"],
  ["no sign where they cannot", gameOf({ values: { low: 0 } }), 0.256, "0.26"],
  ["three digits on a large scale", gameOf({ values: { scale: 600 } }), 18.164, "18.2"],
  ["four digits from a thousand", gameOf({ values: { scale: 600 } }), 1234.4, "1234"],
  ["four digits in an exercise", gameOf({ values: { scale: 30 }, given: {} }), 18.164, "18.16"],
  ["three digits on a small scale", gameOf({ values: { scale: 0.01 } }), -0.001234, "−0.00123"],
  ["a dash if there is none", gameOf({ values: { scale: 600 } }), null, "–"],
])("a value is written with %s", (_, game, value, text) => {
  expect(valueText(value, game)).toBe(text);
});

test("a reward has its sign, and decimals only while it is small", () => {
  expect([1, -0.04, 0, 123.4].map(amount)).toEqual(["+1", "−0.04", "0", "+123"]);
});
