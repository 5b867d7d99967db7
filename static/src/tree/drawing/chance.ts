/** How chance and rewards show in the tree: a node's shape, and the figures on its edge. */

import { compact, percent } from "../../locales/numbers";
import { amount } from "../../locales/values";
import type { ShownNode } from "../../state/holders";
import type { Card } from "../layout/shapes";
import type { Chip } from "./Stubs";

const [CUT, POINT, SHOULDER] = [4, 6, 9];

/** An upright card gets a point on top, and a flat one a point at each side. */
export function chanceShape({ width, height, face }: Card): string {
  const side = width / 2 + 1;
  const right: [number, number][] =
    face === "tall"
      ? [
          [0, -POINT],
          [side * 0.6, 0],
          [side, SHOULDER],
          [side, height - CUT],
          [side - CUT, height],
        ]
      : [
          [side - 2, 0],
          [side + POINT - 2, height / 2],
          [side - 2, height],
        ];
  const left = right.map(([x, y]) => [-x, y]).reverse();
  return `M${[...right, ...left].map((point) => point.join(" ")).join("L")}z`;
}

/** An outcome without a probability shows how often it was drawn. */
export function edgeChip(node: ShownNode, parent?: ShownNode): Chip | undefined {
  const { probability, reward, visits } = node;
  const times = parent?.is_chance && visits > 0 && `${compact(visits)}×`;
  const parts = [probability === null ? times : percent(probability), reward && amount(reward)];
  const [first, second] = parts.filter((part) => typeof part === "string");
  if (first === undefined) return undefined;
  return { kind: "on-edge", words: [second ? `${first} ${second}` : first, first] };
}
