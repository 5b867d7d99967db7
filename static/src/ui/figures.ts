/** Rounding the numbers in a worked formula, but only so far that they still give its result. */

import type { Expression } from "../api/types";
import { short } from "../locales/numbers";

/** A value, and the decimals that it usually gets. */
export type Rounded = [value: number, decimals: number];

const MOST_ADDED = 6;
const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  negate: (a) => -a,
  sqrt: Math.sqrt,
  ln: Math.log,
  exp: Math.exp,
  abs: Math.abs,
  floor: Math.floor,
  min: Math.min,
  max: Math.max,
};

/** What a reader gets with a calculator. The search's own scores all come from the engine. */
export function workOut({ op, args, value }: Expression, figures: Record<string, number>): number {
  if (!args.length) return (op === "number" ? value : figures[op]) ?? Number.NaN;
  const [a = 0, b = 0] = args.map((each) => workOut(each, figures));
  return OPERATIONS[op]?.(a, b) ?? Number.NaN;
}

/** The figures by their symbols, written so that `term` comes within `slack` of its true value. */
export function reproducing(
  term: Expression,
  figures: Record<string, Rounded>,
  slack: number,
): Record<string, string> {
  const each = <Result>(write: (value: number, decimals: number) => Result) =>
    Object.fromEntries(Object.entries(figures).map(([name, figure]) => [name, write(...figure)]));
  const truth = workOut(
    term,
    each((value) => value),
  );
  const errorWith = (added: number) =>
    Math.abs(
      workOut(
        term,
        each((value, decimals) => Number(value.toFixed(decimals + added))),
      ) - truth,
    );
  let added = 0;
  while (added < MOST_ADDED && errorWith(added) > slack) added++;
  return each((value, decimals) => short(value, decimals + added));
}

/** How far the figures that a student is given may put a score from the engine's. */
const SHOWN_ERROR = 1e-4;
const [FEWEST_GIVEN, MOST_GIVEN] = [3, 10];

/** The decimals with which some children's figures give their scores, and the same winner. */
export function decimalsToWorkFrom(score: Expression, children: Record<string, number>[]): number {
  const scores = children.map((figures) => workOut(score, figures));
  const [best = 0, ...others] = scores.filter(Number.isFinite).sort((a, b) => b - a);
  const lead = best - (others.find((each) => best - each > 1e-9) ?? Number.NEGATIVE_INFINITY);
  const slack = Math.min(SHOWN_ERROR, lead / 3);
  const isOff = (decimals: number) =>
    children.some((figures, place) => {
      const rounded = Object.entries(figures).map(([name, x]) => [
        name,
        Number(x.toFixed(decimals)),
      ]);
      return Math.abs(workOut(score, Object.fromEntries(rounded)) - (scores[place] ?? 0)) > slack;
    });
  let decimals = FEWEST_GIVEN;
  while (decimals < MOST_GIVEN && isOff(decimals)) decimals++;
  return decimals;
}
