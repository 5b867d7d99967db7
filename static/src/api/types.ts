/** The records of /api/v1 that the page reads. openapi.json describes each field. */

export interface Settings {
  selection: "uct" | "puct";
  c: number;
  expansion: "one" | "all" | "all_after_visit";
  evaluator: "rollout" | "network";
  rollouts: number;
  value_range: "signed" | "unit";
  final_move: "visits" | "mean" | "sample";
  temperature: number;
  noise: { alpha: number; epsilon: number } | null;
  batch: number;
  virtual_loss: number;
  reuse: boolean;
  solver: boolean;
  bug: "never_flip" | null;
  /** Set by the page, for a trace whose rewards have a range of their own. */
  bounds?: [number, number];
}

export interface Layout {
  kind: string;
  rows: number;
  columns: number;
}

export type Params = Record<string, number | number[]>;

export interface Move {
  action: number;
  label: string;
}

export interface PlayedMove extends Move {
  player: number;
  iterations: number;
  nodes: number;
  visits: number;
  kept_nodes: number;
  kept_visits: number;
}

export interface Summary {
  id?: string;
  view_id: string;
  revision: number;
  game: string;
  title: string;
  players: number;
  params: Params;
  layout: Layout;
  search: Settings;
  model: string | null;
  seed: number;
  ply: number;
  moves: number[];
  iterations: number;
  position: {
    to_play: number | null;
    legal_actions: number[];
    labels: string[];
    is_terminal: boolean;
    returns: number[] | null;
    board: number[];
  };
  line: PlayedMove[];
  trace: {
    viewpoint: string;
    value_range: string;
    selection: string | null;
    c: number | null;
    low: number;
    high: number;
  } | null;
  findings: Finding[];
}

export interface Progress extends Summary {
  completed: number;
  stopped_by: "seconds" | "iterations" | "nodes" | "until" | null;
}

export interface NewWorkspace {
  game: string;
  params?: Params;
  moves?: number[];
  notation?: string;
  search?: Partial<Settings>;
  seed?: number;
}

export interface TreeNode {
  id: number;
  parent: number | null;
  action: number | null;
  label: string | null;
  player: number;
  visits: number;
  value_sum: number;
  mean: number | null;
  prior: number | null;
  is_terminal: boolean;
  to_play: number | null;
  hidden_children: number;
  hidden_visits: number;
  proven: number | null;
  proven_at: number | null;
  created: number;
  board: number[];
}

export interface TreeView {
  total_nodes: number;
  nodes: TreeNode[];
  trail: { id: number; label: string | null }[];
  principal_variation: number[];
}

export interface Candidate extends Move {
  node: number;
  visits: number;
  virtual_visits: number;
  mean: number | null;
  prior: number | null;
  proven: boolean;
  exploit: number;
  explore: number | null;
  score: number | null;
}

export interface Choice {
  node: number;
  player: number;
  visits: number;
  chosen: number;
  candidates: Candidate[];
}

export interface Update {
  node: number;
  player: number;
  value: number;
  visits: number;
  value_sum: number;
  proven: number | null;
  reported?: [number, number];
}

export interface Descent {
  iteration: number;
  path: number[];
  returns: number[];
}

export interface StepRecord {
  iteration: number;
  selection: { path: number[]; choices: Choice[] };
  expansion: { parent: number; added: number[]; untried: Move[] } | null;
  simulation: {
    start: number;
    source: "rollout" | "network" | "terminal" | "proof" | "trace";
    actions: number[];
    moves: { label: string; player: number; changes: [number, number][] }[];
    outcomes: number[][];
    priors: (Move & { prior: number })[];
    returns: number[];
  };
  backpropagation: { updates: Update[] };
  batch: { virtual_loss: number; loss: number; descents: Descent[] } | null;
}

export interface BestMove {
  action: number | null;
  leader: number | null;
  children: TreeNode[];
  probabilities: number[];
  priors_before_noise: number[];
}

export interface Series extends Move {
  visits: number[];
  means: (number | null)[];
}

export interface History {
  iterations: number[];
  moves: Series[];
  changes: (Move & { iteration: number })[];
  change_count: number;
}

export interface MoveReport extends Move {
  node: TreeNode | null;
  best: TreeNode | null;
  rank: number | null;
  line: TreeNode[];
  iterations_in_lead: number;
  last_in_lead: number | null;
}

export interface Truth {
  solved: boolean;
  budget: number;
  moves: (Move & { value: number; optimal: boolean })[];
  right_from: number | null;
}

export type SearchEvent = "best_move_changes" | "node_visited" | "terminal_reached";

export interface ParamSchema {
  type?: string;
  default: number | number[];
  description?: string;
  minimum?: number;
  maximum?: number;
  enum?: number[];
}

export interface GameEntry {
  name: string;
  title: string;
  players: number;
  has_network: boolean;
  params: { properties: Record<string, ParamSchema> };
}

export interface Preset {
  name: string;
  title: string;
  search: Settings;
}

export interface Finding {
  kind: string;
  iteration: number;
  node: number;
  message: string;
}

export type Phase = "select" | "expand" | "simulate" | "backup";

export interface Cursor {
  view_id: string | null;
  ply: number;
  iteration: number;
  phase: Phase | null;
  index: number;
  concealed: boolean;
  revision: number;
  search: number;
}

export interface LessonEntry {
  name: string;
  title: Record<"en" | "zh", string>;
}

export interface LessonStep {
  commands: { route: string; body: object }[];
  iteration: number;
  phase: Phase | null;
  tab: "step" | "charts" | "why" | "truth";
  text: Record<"en" | "zh", { text: string; fact: string | null }[]>;
}

export interface Lesson extends LessonEntry {
  steps: LessonStep[];
}

export interface ServerFacts {
  addresses: string[];
  assistant: boolean;
}
