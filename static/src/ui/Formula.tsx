/** The selection formula, in symbols and with one child's numbers in it. */

import type { ComponentChildren } from "preact";
import type { Candidate, Choice, DeclaredFigure, Expression, Summary } from "../api/types";
import { termNamed } from "../glossary/entries";
import { opens } from "../glossary/Terms";
import { fixed, short } from "../locales/numbers";
import { type Rounded, reproducing } from "./figures";

const BINDING: Record<string, number> = { "+": 1, "-": 1, "*": 2, "/": 2, negate: 3, "^": 4 };
const SIGNS: Record<string, string> = { "+": "+", "-": "−", "*": "·" };
const FENCES: Record<string, string> = { abs: "||", floor: "⌊⌋" };
/** A worked formula of up to this many letters fits its panel in full size. */
const LETTERS_PER_LINE = 27;
const SMALLEST = 0.9;
const MOST_DIGITS = 8;

/** A figure's number, or nothing to show its symbol. */
type Figures = Record<string, string>;

function fenced(inner: ComponentChildren, [open, close] = "()") {
  return (
    <mrow>
      <mtext>{open}</mtext>
      {inner}
      <mtext>{close}</mtext>
    </mrow>
  );
}

/** `isFlat` keeps it on one line: without a math font, a radical does not stretch. */
function typeset(term: Expression, figures: Figures, isFlat = false, least = 0): ComponentChildren {
  const { op, args, value } = term;
  const [a, b] = args;
  const part = (each: Expression, binding = 0, flat = isFlat) =>
    typeset(each, figures, flat, binding);
  if (!a) {
    const number = op === "number" ? short(value ?? 0, 9) : figures[op];
    if (number === undefined) {
      const id = termNamed(op);
      return (
        <mi mathvariant="normal" class="symbol" {...(id && opens(id))}>
          {op}
        </mi>
      );
    }
    return number.startsWith("−") && least > 1 ? fenced(<mn>{number}</mn>) : <mn>{number}</mn>;
  }
  // A radical cannot wrap, so a long one is written like a function.
  if (op === "sqrt" && letters(a, figures, true) < LETTERS_PER_LINE)
    return <msqrt>{part(a, 0, true)}</msqrt>;
  const binding = BINDING[op];
  if (binding === undefined) {
    const inner = b
      ? [part(a, 0, true), <mo key="comma">,</mo>, part(b, 0, true)]
      : part(a, 0, true);
    return (
      <mrow>
        {!FENCES[op] && <mi>{op === "sqrt" ? "√" : op}</mi>}
        {fenced(inner, FENCES[op])}
      </mrow>
    );
  }
  if (b && op === "/" && !isFlat && least < 4) {
    return (
      <mfrac>
        <mrow>{part(a, 0, true)}</mrow>
        <mrow>{part(b, 0, true)}</mrow>
      </mfrac>
    );
  }
  const whole = !b ? (
    <mrow>
      <mo>−</mo>
      {part(a, binding)}
    </mrow>
  ) : op === "^" ? (
    <msup>
      <mrow>{part(a, binding + 1)}</mrow>
      <mrow>{part(b, 0, true)}</mrow>
    </msup>
  ) : (
    <mrow>
      {part(a, binding)}
      {op === "/" ? (
        <mtext>&thinsp;/&thinsp;</mtext>
      ) : (
        (op !== "*" || b.op !== "sqrt" || a.op === "/") && <mo>{SIGNS[op]}</mo>
      )}
      {part(b, binding + 1)}
    </mrow>
  );
  return binding < least ? fenced(whole) : whole;
}

/** About how many letters wide it is drawn. */
function letters({ op, args, value }: Expression, figures: Figures, isFlat = false): number {
  if (!args.length) return (op === "number" ? String(value) : (figures[op] ?? op)).length;
  const widths = args.map((each) => letters(each, figures, isFlat || !SIGNS[op]));
  if (op === "/" && !isFlat) return Math.max(...widths);
  return widths.reduce(
    (sum, width) => sum + width,
    op in BINDING || op === "sqrt" ? 1.5 : op.length + 1,
  );
}

interface TermProps {
  term: Expression;
  figures: Figures;
  isFlat: boolean;
}

function Explore({ term, figures, isFlat }: TermProps) {
  const [inner] = term.op === "negate" ? term.args : [];
  if (term.op === "number" && !term.value) return null;
  return (
    <>
      <mo>{inner ? "−" : "+"}</mo>
      <mrow class="explore">{typeset(inner ?? term, figures, isFlat, inner ? 2 : 0)}</mrow>
    </>
  );
}

/** A formula that is a little too wide shrinks. A longer one goes without fractions, and wraps. */
function fitting(kind: string, width: number) {
  const scale = Math.min(1, LETTERS_PER_LINE / width);
  const isFlat = scale < SMALLEST;
  const style = { fontSize: `${isFlat ? 1 : scale}em` };
  return { isFlat, attributes: { class: isFlat ? `${kind} long` : kind, style } };
}

export function SymbolicFormula({ formula }: Pick<Summary, "formula">) {
  if (!formula) return null;
  const width = letters(formula.exploit, {}) + letters(formula.explore, {});
  const { isFlat, attributes } = fitting("symbolic", width);
  return (
    // biome-ignore lint/a11y/useSemanticElements: in the role of math, symbols cannot be buttons
    <math {...attributes} role="group">
      <mrow class="exploit">{typeset(formula.exploit, {}, isFlat)}</mrow>
      <Explore term={formula.explore} figures={{}} isFlat={isFlat} />
    </math>
  );
}

/** As many decimals as it takes to tell the chosen score from every lower one. */
export function digitsThatDecide(choice: Choice | undefined, least: number): number {
  const top = choice?.candidates.find(({ action }) => action === choice.chosen)?.score ?? null;
  const lower = choice?.candidates.filter(({ score }) => score !== null && score !== top) ?? [];
  let digits = least;
  const looksEqual = ({ score }: Candidate) => fixed(score, digits) === fixed(top, digits);
  while (digits < MOST_DIGITS && lower.some(looksEqual)) digits++;
  return digits;
}

/** Three decimals, fewer as the number grows, and more if they decide a choice. */
export function scoreText(value: number | null, among?: Choice): string {
  return value === null ? "∞" : fixed(value, digitsThatDecide(among, decimals(value)));
}

export function decimals(value: number): number {
  return Math.abs(value) < 100 ? 3 : 1;
}

/** A rule may score some choices by a formula of their own. */
export function formulaOf({ formula }: Summary, choice?: Choice): Summary["formula"] {
  return choice?.explained?.formula ?? formula;
}

export function uses(formula: Summary["formula"], symbol: string): boolean {
  const has = ({ op, args }: Expression): boolean => op === symbol || args.some(has);
  return formula !== null && (has(formula.exploit) || has(formula.explore));
}

/** Null if the candidate has no such figure. */
export function figureOf(child: Candidate, { name }: DeclaredFigure): number | null {
  const value = (child as Record<string, unknown>)[name];
  return typeof value === "number" ? value : null;
}

/** What each symbol of the formula stands for, for a child whose parent has so many visits. */
export function symbolValues(
  { search, figures }: Summary,
  parentVisits: number,
  child: Candidate,
): Record<string, number> {
  const q = child.q ?? (child.visits && !child.proven ? child.value : null) ?? child.exploit;
  const values: Record<string, number> = {
    ...{ Q: q, W: q * child.visits, P: child.prior ?? 0 },
    ...{ n: child.visits, N: parentVisits, c: search.c },
  };
  for (const figure of figures) {
    const value = figureOf(child, figure);
    if (figure.symbol && value !== null) values[figure.symbol] = value;
  }
  return values;
}

export function wholeScore({ exploit, explore }: NonNullable<Summary["formula"]>): Expression {
  return { op: "+", args: [exploit, explore] };
}

export function WorkedFormula({
  summary,
  choice,
  child,
}: {
  summary: Summary;
  choice: Choice;
  child: Candidate;
}) {
  const formula = formulaOf(summary, choice);
  if (!formula) return null;
  const usual = (symbol: string, value: number) =>
    symbol === "P" && (value < 0.01 || choice.explained) ? 5 : decimals(value);
  const values = Object.fromEntries(
    Object.entries(symbolValues(summary, choice.visits, child)).map(([symbol, value]) => [
      symbol,
      [value, usual(symbol, value)] as Rounded,
    ]),
  );
  const [exploit, score] = [scoreText(child.exploit), scoreText(child.score, choice)];
  const halfOfLastDigit = 0.5 / 10 ** (score.split(".")[1]?.length ?? 0);
  const figures = reproducing(wholeScore(formula), values, halfOfLastDigit);
  // A plain Q is written as the table has it, unless it needs more decimals.
  const isWorkedOut =
    !child.proven &&
    (formula.exploit.args.length > 0 ||
      (figures[formula.exploit.op]?.length ?? 0) > exploit.length);
  const first = isWorkedOut ? letters(formula.exploit, figures) : exploit.length;
  const width = first + letters(formula.explore, figures) + score.length;
  const { isFlat, attributes } = fitting("worked", width);
  return (
    <math {...attributes}>
      <mrow class="exploit">
        {isWorkedOut ? typeset(formula.exploit, figures, isFlat) : <mn>{exploit}</mn>}
      </mrow>
      {child.proven ? (
        <>
          <mo>+</mo>
          <mn class="explore">0</mn>
        </>
      ) : (
        <Explore term={formula.explore} figures={figures} isFlat={isFlat} />
      )}
      <mo>=</mo>
      <mn class="score">{score}</mn>
    </math>
  );
}
