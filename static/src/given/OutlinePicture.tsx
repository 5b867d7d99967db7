/** An outline as it was read, with every word that each line gave. */

import type { TypedNode } from "../api/types";
import { text } from "../locales";
import { percent, short } from "../locales/numbers";
import { amount } from "../locales/values";
import { PlainTree } from "../tree/drawing/PlainTree";

interface Props {
  nodes: TypedNode[];
  players: number;
  hasSums: boolean;
  doubted: number[];
  onPick: (line: number) => void;
}

function linesOf(node: TypedNode, { players, hasSums }: Props): string[] {
  const t = text();
  const whose = (player: number) => (players > 1 ? ` P${player + 1}` : "");
  const { name, visits, value_sum, holder, value, to_play, end } = node;
  return [
    name,
    visits !== null &&
      (hasSums ? `${short(value_sum, 2)}/${visits}${whose(holder)}` : `N=${visits}`),
    visits && !hasSums && `Q=${short(value_sum / visits)}${whose(holder)}`,
    value !== null && `V=${short(value)}${whose(to_play)}`,
    end !== null && t.endsWith(short(end)),
  ].filter((line) => typeof line === "string");
}

function onEdge({ prior, probability, reward }: TypedNode): string {
  const share = prior === null ? probability !== null && percent(probability) : `P=${short(prior)}`;
  return [share, reward && amount(reward)].filter(Boolean).join(" ");
}

export function OutlinePicture(props: Props) {
  const boxes = props.nodes.map((node) => ({
    parent: node.parent,
    lines: linesOf(node, props),
    onEdge: onEdge(node),
    isAhead: node.visits === null,
    isChance: node.is_chance,
    mark: props.doubted.includes(node.line) ? "doubted" : undefined,
    line: node.line,
  }));
  return (
    <PlainTree
      boxes={boxes}
      label={text().outlinePicture}
      onPick={({ line = 1 }) => props.onPick(line)}
    />
  );
}
