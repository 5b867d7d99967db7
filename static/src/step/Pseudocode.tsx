/** The algorithm as it is set up now, with the running line lit. */

import type { Phase, Summary } from "../api/types";
import { text } from "../locales";
import { choiceWords } from "../locales/names";
import { isRecomputed } from "../locales/values";
import type { Frame } from "../state/frames";

function updateLines({ search, values, params }: Summary): string[] {
  const t = text();
  const plain = t.codeUpdateFor[String(params.viewpoint)] ?? t.code.update;
  if (!isRecomputed({ search }))
    return [search.bug ? t.code.updateBug : values.has_rewards ? t.codeReturn : plain];
  return [
    t.codeValue[search.backup],
    values.has_rewards && "Q = r + γV",
    values.has_chance && t.codeOutcomes(search.backup === "bellman" ? "p" : "n"),
    search.bug && t.codeBug,
  ].filter((line) => typeof line === "string");
}

function scoreName({ search }: Summary): string {
  const t = text();
  if (search.formula) return t.setting.selection.toLowerCase();
  return choiceWords("selection", search)[search.selection]?.[0] ?? search.selection;
}

function simulateLine({ search, given, costly }: Summary): string {
  const t = text();
  if (search.evaluator === "network") return t.code.network;
  if (given || costly) return given ? t.codeGiven : t.codeScore;
  const depth = search.rollout_depth;
  return depth === null ? t.code.rollout(search.rollouts) : t.codeCut(depth);
}

function lines(game: Summary): [Phase, string][] {
  const { search, values } = game;
  const { code, codeDraw, codeKnown } = text();
  const batched = search.batch > 1;
  return [
    ["select", search.expansion === "one" ? code.whileExpanded : code.whileChildren],
    ["select", `  ${values.has_chance ? codeDraw : code.descend(scoreName(game))}`],
    ["expand", code.expand[search.expansion]],
    ...(search.graph ? [["select", codeKnown] as [Phase, string]] : []),
    ...(batched ? [["expand", code.addVirtual] as [Phase, string]] : []),
    ["simulate", simulateLine(game)],
    ["backup", batched ? code.climbBatch : code.climb],
    ...updateLines(game).map((line): [Phase, string] => ["backup", `  ${line}`]),
    ...(search.solver ? [["backup", `  ${code.prove}`] as [Phase, string]] : []),
  ];
}

interface Props {
  game: Summary;
  frame: Frame | null;
  /** Only the running lines, where a long path needs the room. */
  isBrief: boolean;
}

export function Pseudocode({ game, frame, isBrief }: Props) {
  const shown = lines(game).filter(([phase]) => !isBrief || phase === frame?.phase);
  return (
    <ol class="pseudocode" aria-label={text().pseudocode}>
      {shown.map(([phase, line]) => (
        <li key={line} class={phase} aria-current={frame?.phase === phase ? "step" : undefined}>
          {line}
        </li>
      ))}
    </ol>
  );
}
