/** What an exercise gives: its tree, and the rules for doing an iteration on it. */

import type { Exercise, ExerciseNode } from "../api/types";
import { Terms } from "../glossary/Terms";
import { text } from "../locales";
import { short, signed } from "../locales/numbers";
import { PlainTree } from "../tree/drawing/PlainTree";
import { Scroll } from "../ui/controls";
import { SymbolicFormula } from "../ui/Formula";

export function nameOf(name: string): string {
  return name === "root" ? text().root : name;
}

export function playerOf(player: number): string {
  return text().playerNumber(player + 1);
}

/** A node's figures, each with its symbol. */
export function figuresOf({ kind }: Exercise, node: ExerciseNode): string[] {
  const { visits, value_sum, value, estimate } = node;
  if (visits === null) return estimate === null ? [] : [`V=${short(estimate)}`];
  const own = kind === "bellman" ? `Q=${short(value ?? 0)}` : `W=${short(value_sum ?? 0)}`;
  return [`n=${visits}`, own];
}

function onEdge({ prior, probability, reward }: ExerciseNode): string {
  const figures = { P: prior, p: probability, r: reward };
  return Object.entries(figures)
    .flatMap(([symbol, figure]) => (figure === null ? [] : `${symbol}=${short(figure)}`))
    .join(" ");
}

/** `named` are the nodes of the student's path. */
function Picture({ exercise, named }: { exercise: Exercise; named: string[] }) {
  const t = text();
  const isBellman = exercise.kind === "bellman";
  // UCT's untried moves have no figures, and would make the picture twice as wide.
  const nodes = exercise.nodes.filter(({ visits }) => visits !== null || isBellman);
  const boxes = nodes.map((node) => ({
    parent: node.parent === null ? null : nodes.findIndex(({ name }) => name === node.parent),
    lines: [
      node.is_end ? t.endingOutcome(node.name) : nameOf(node.name),
      ...figuresOf(exercise, node),
      ...(isBellman ? [] : [t.forPlayer(t.briefPlayer(node.holder + 1))]),
    ],
    onEdge: onEdge(node),
    isAhead: node.visits === null,
    isChance: node.is_chance,
    mark: named.some((name) => name.startsWith(node.name)) ? "named" : undefined,
  }));
  return (
    <Scroll label={t.views.tree} class="exercise-tree">
      <PlainTree boxes={boxes} label={t.views.tree} boxWidth={isBellman ? 66 : 50} />
    </Scroll>
  );
}

function rulesOf({ kind, nodes, params, step, result }: Exercise): string[] {
  const { exerciseRules: rules } = text();
  const holders = params.viewpoint === "first_player" ? rules.forFirst : rules.forMover;
  if (kind === "uct") {
    const moves = nodes.filter(({ parent }) => parent === "A").map(({ name }) => name);
    return [
      rules.turns + rules.wins + holders,
      rules.untried(moves),
      rules.won(playerOf(result ? 0 : 1)),
    ];
  }
  if (kind === "puct")
    return [rules.turns + rules.sums + holders, rules.leaf, rules.evaluated(signed(result, 1))];
  const [drawn = 0] = step.outcome as number[];
  return [rules.alone(short(Number(params.discount))), rules.drawn(drawn + 1), rules.recomputed];
}

export function Statement({ exercise, named = [] }: { exercise: Exercise; named?: string[] }) {
  const t = text();
  const [first, ...others] = rulesOf(exercise);
  return (
    <div class="statement">
      <Picture exercise={exercise} named={named} />
      <p>
        <Terms>{first ?? ""}</Terms>
      </p>
      <p>
        {t.score} = <SymbolicFormula formula={exercise.formula} />, c ={" "}
        {short(Number(exercise.search.c))}. <Terms>{t.exerciseRules.symbols[exercise.kind]}</Terms>
      </p>
      <p>
        <Terms>{others.join(" ")}</Terms>
      </p>
    </div>
  );
}
