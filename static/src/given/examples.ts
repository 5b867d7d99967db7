/** An outline of each kind to start from, with the parameters and settings that it is meant for. */

import type { Params, Settings } from "../api/types";

interface Example {
  params: Params;
  search: Partial<Settings>;
}

const outline = (...lines: string[]) => lines.join("\n");

export const EXAMPLES = {
  wins: { params: {}, search: {} },
  first_player: {
    params: {
      viewpoint: "first_player",
      results: [0],
      outline: outline(
        "MAX 8/12",
        "  L 6/8",
        "    L1 4/4",
        "    L2 1/3",
        "  R 2/4",
        "    R1 1/3",
        "    R2",
      ),
    },
    search: {},
  },
  priors: {
    params: {
      scale: "signed",
      outline: outline(
        "start V=0.1",
        "  left P=0.3 V=-0.2",
        "  middle P=0.6 V=0.5",
        "    up P=0.8 V=-0.6",
        "    down P=0.2 V=0.3",
        "  right P=0.1 V=0",
      ),
    },
    search: { selection: "puct", expansion: "all", c: 2 },
  },
  chance: {
    params: {
      players: 1,
      discount: 0.9,
      outline: outline(
        "home",
        "  walk reward=-4 end=10 N=1",
        "  bus",
        "    on time chance=0.7 reward=-1 V=9",
        "      work end=10",
        "    late chance=0.3 reward=-3 V=4",
        "      run reward=-2 end=8",
        "      stroll end=3",
      ),
    },
    search: { backup: "bellman", c: 4 },
  },
} satisfies Record<string, Example>;

export type ExampleName = keyof typeof EXAMPLES;

export function example(name: ExampleName): Example {
  return EXAMPLES[name];
}

/** An example without an outline of its own has that of the game's `defaults`. */
export function isExample(outline: string, defaults: Params): boolean {
  return Object.values<Example>(EXAMPLES).some(
    ({ params }) => ({ ...defaults, ...params }).outline === outline,
  );
}
