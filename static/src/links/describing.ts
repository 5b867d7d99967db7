/** The link to the search on screen, and what it leaves out. */

import { get, send } from "../api/client";
import type { Preview, Settings, StepRecord, Summary, TreeView } from "../api/types";
import { isBuiltIn, type Messages } from "../locales";
import { isGiven } from "../locales/values";
import type { Frame } from "../state/frames";
import { isSame } from "../state/identity";
import { defaultC, games, isTyped, settingRules } from "../state/lab";
import { basePath } from "../state/scenes";
import { checkOf, type Told, type Turn } from "./link";

export type Caveat = keyof Messages["caveats"];

/** A link's keys, but for those of the moment to show. */
export interface Description {
  fields: Record<string, unknown>;
  caveats: Caveat[];
}

/** A change of a saved workspace, as docs/reference/storage.md describes it. */
interface Command {
  kind: "begin" | "searched" | "moved" | "restarted";
  search?: Settings;
  seed?: number;
  iterations?: number;
  told?: Told[];
  ply?: number;
  action?: number;
  outcomes?: number[];
}

/** How a search came about. `outcomes` are what chance did at the start and during `actions`. */
interface Story {
  search: Partial<Settings>;
  seed: number;
  actions: number[];
  outcomes: number[];
  turns: Turn[];
}

function unlessEmpty<Some extends object>(value: Some): Some | undefined {
  return Object.keys(value).length ? value : undefined;
}

/** Without the settings that have their defaults. */
function briefly(search: Partial<Settings>, summary: Summary): Partial<Settings> {
  const { selection = "uct", formula } = search;
  const defaults: Record<string, unknown> = {
    ...settingRules.value?.defaults.find((each) => each.selection === selection),
    selection: "uct",
    c: defaultC(summary, selection),
    // A formula's P changes what the default is.
    ...(formula && { expansion: undefined }),
  };
  // So does any setting that implies others.
  for (const [name, others] of Object.entries(settingRules.value?.implies ?? {}))
    if ((search[name as keyof Settings] ?? null) !== null)
      for (const other of Object.keys(others)) defaults[other] = undefined;
  return Object.fromEntries(
    Object.entries(search).filter(([name, value]) => !isSame(value, defaults[name])),
  );
}

/** All of them or none, since one parameter's default may depend on another. */
function ownParams({ game, params }: Summary): Summary["params"] | undefined {
  const schema = games.value.find(({ name }) => name === game)?.params;
  const known = (schema?.properties ?? {}) as Record<string, { default?: unknown }>;
  const isDefault = ([name, value]: [string, unknown]) => isSame(value, known[name]?.default);
  return Object.entries(params).every(isDefault) ? undefined : params;
}

/** The moves by their labels, if those are read back as just these moves; else by number. */
async function movesFields(summary: Summary, actions: number[]): Promise<object> {
  const { game, params, setup, line, values } = summary;
  if (!actions.length) return {};
  if (!values.has_chance) {
    const notation = actions.map((_, ply) => line[ply]?.label).join(" ");
    const { reading } = await send<Preview>("positions", { game, params, setup, notation });
    const readBack = reading && [reading.setup, reading.moves, reading.warnings];
    if (isSame(readBack, [setup, actions, []])) return { moves: notation };
  }
  return { actions: actions.join(" ") };
}

/** Each position's turn up to the one on screen, from the changes of the saved workspace. */
function storyOf([begin, ...commands]: Command[], shownPly: number, caveats: Set<Caveat>): Story {
  const turns: Turn[] = [{}];
  const drawn: number[][] = [];
  for (const { kind, ply, search, seed, iterations, told = [], action, outcomes } of commands) {
    const at = ply ?? turns.length - 1;
    const turn = turns[at] ?? {};
    if (kind === "moved") {
      Object.assign(turn, { action, outcome: outcomes?.[0] });
      drawn.push(outcomes ?? []);
      turns.push({});
    } else if (ply !== undefined && ply < shownPly) {
      // This came after the move, so nothing of it was passed on to the later searches.
      if (kind === "searched") caveats.add("laterSearches");
    } else if (kind === "restarted") {
      turns[at] = { search, seed };
      if (told.length && at === shownPly) caveats.add("toldAhead");
    } else {
      Object.assign(turn, { iterations, told: unlessEmpty([...(turn.told ?? []), ...told]) });
    }
  }
  const isPlainMove = (turn: Turn, ply: number) =>
    ply < shownPly && !turn.iterations && !turn.search;
  const first = turns.findIndex((turn, ply) => !isPlainMove(turn, ply));
  return {
    search: begin?.search ?? {},
    seed: begin?.seed ?? 0,
    actions: turns.slice(0, first).flatMap(({ action }) => action ?? []),
    outcomes: [begin?.outcomes ?? [], ...drawn.slice(0, first)].flat(),
    turns: turns.slice(first, shownPly + 1),
  };
}

/**
 * What was chosen by hand, as far as it took effect. A given tree keeps the choices when its
 * settings change, and a step refuses those that no longer fit its descent.
 */
async function inEffect(summary: Summary, told: Told[], caveats: Set<Caveat>): Promise<Told[]> {
  const [base, { ply, search, iterations }] = [basePath(summary), summary];
  const effective: Told[] = [];
  for (const { iteration, result, outcomes } of told) {
    const step =
      iteration <= iterations && (await get<StepRecord>(`${base}/steps/${iteration}`, { ply }));
    if (!step || (step.batch?.descents[0]?.iteration ?? iteration) !== iteration) {
      caveats.add(step ? "toldInBatch" : "toldAhead");
      continue;
    }
    const query = { ply, at: iteration, depth: 0, include: [step.simulation.start] };
    const isDrawn = outcomes?.some((each) => each !== null);
    const path = isDrawn ? (await get<TreeView>(`${base}/tree`, query)).nodes : [];
    const draws = path.filter((node) => path.find(({ id }) => id === node.parent)?.is_chance);
    effective.push({
      iteration,
      result: search.evaluator === "network" ? undefined : (result ?? undefined),
      outcomes: unlessEmpty(draws.map(({ action }) => action)),
    });
  }
  return effective;
}

async function fetchStory(summary: Summary, caveats: Set<Caveat>): Promise<Story> {
  const { search, seed, moves, outcomes, line, ply } = summary;
  const hasPast = line.slice(0, ply).some((move) => move.iterations || move.is_searched);
  if (!hasPast && !isGiven(summary)) return { search, seed, actions: moves, outcomes, turns: [{}] };
  const file = await get<{ changes: { command: Command }[] }>(`${basePath(summary)}/file`);
  const commands = file.changes.map(({ command }) => command);
  const story = storyOf(commands, ply, caveats);
  const [first = {}, ...later] = story.turns;
  // With nothing searched before, new settings might as well have held from the start.
  if (!first.search || (isGiven(summary) && story.actions.length)) return story;
  const { search: settings, seed: newSeed = seed, ...rest } = first;
  return { ...story, search: settings, seed: newSeed, turns: [rest, ...later] };
}

export async function describe(summary: Summary): Promise<Description> {
  const caveats = new Set<Caveat>();
  const { search, seed, actions, outcomes, turns } = await fetchStory(summary, caveats);
  const { search: lastSearch, seed: lastSeed, told = [] } = turns.at(-1) ?? {};
  const restart = lastSearch ? [{ search: lastSearch, seed: lastSeed }] : [];
  const history = [...turns.slice(0, -1), ...restart].map((turn) => ({
    ...turn,
    search: turn.search && briefly(turn.search, summary),
  }));
  const toldNow = await inEffect(summary, told, caveats);
  if (summary.line.length > summary.ply) caveats.add("laterMoves");
  if (!isBuiltIn(summary.game)) caveats.add("ownGame");
  if (isTyped(summary.game)) caveats.add("typed");
  if (summary.costly) caveats.add("costly");
  if ([search, ...history.map((turn) => turn.search)].some((each) => each?.evaluator === "network"))
    caveats.add("network");
  // Where the address cannot say all that the search depends on, its result is checked. A warning
  // may mean that the search was stored damaged.
  const needsCheck =
    summary.warnings.length > 0 ||
    (["ownGame", "network", "toldInBatch"] as const).some((each) => caveats.has(each));
  const fields = {
    game: summary.game,
    seed,
    check: needsCheck ? await checkOf(summary) : undefined,
    params: ownParams(summary),
    setup: summary.setup ?? undefined,
    ...(await movesFields(summary, actions)),
    outcomes: outcomes.join(" ") || undefined,
    search: unlessEmpty(briefly(search, summary)),
    history: unlessEmpty(history),
    told: unlessEmpty(toldNow),
    iterations: summary.iterations,
  };
  return { fields, caveats: [...caveats] };
}

export function momentFields({ iterations }: Summary, iteration: number, frame: Frame | null) {
  return {
    at: iteration < iterations ? iteration : undefined,
    phase: frame?.phase,
    index: frame?.index || undefined,
  };
}
