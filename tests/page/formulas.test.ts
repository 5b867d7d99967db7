import * as fc from "fast-check";
import { expect, test } from "vitest";
import type { Expression, Limit, Settings } from "../../static/src/api/types";
import { workedLimit } from "../../static/src/step/Limits";
import { reproducing } from "../../static/src/ui/figures";
import { some } from "./scenes";

const term = (op: string, ...args: Expression[]): Expression => ({ op, args });
/** c·P·√N */
const BONUS = term("*", term("*", term("c"), term("P")), term("sqrt", term("N")));

test("the figures of a worked formula give its result to within half of its last digit", () => {
  const share = fc.double({ min: 1e-6, max: 1, noNaN: true });
  fc.assert(
    fc.property(share, share, fc.nat(1e6), (c, prior, visits) => {
      const figures = reproducing(BONUS, { c: [5 * c, 3], P: [prior, 3], N: [visits, 0] }, 0.0005);
      const byHand = Number(figures.c) * Number(figures.P) * Math.sqrt(Number(figures.N));
      expect(Math.abs(byHand - 5 * c * prior * Math.sqrt(visits))).toBeLessThanOrEqual(0.0005);
    }),
  );
});

test("figures that are precise enough keep their usual decimals", () => {
  const figures = reproducing(BONUS, { c: [Math.SQRT2, 3], P: [0.25, 3], N: [4, 0] }, 0.0005);
  expect(figures).toEqual({ c: "1.414", P: "0.25", N: "4" });
});

test.each([
  [2 / 3, 100, "⌈1·1000^(2/3)⌉ = 100"],
  [0.6667, 101, "⌈1·1000^0.6667⌉ = 101"],
])("a widening limit has its exponent %d exactly", (alpha, allowed, worked) => {
  const search = some<Settings>({ widening: { k: 1, alpha } });
  expect(workedLimit(some<Limit>({ visits: 1000, allowed }), search)).toBe(worked);
});
