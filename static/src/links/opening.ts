/** Opening a link: making its workspace, running its searches and showing its moment. */

import { signal } from "@preact/signals";
import { ApiError, get } from "../api/client";
import { keyOf } from "../api/keys";
import type { Settings, StepReply, Summary } from "../api/types";
import { isBuiltIn, type Messages } from "../locales";
import { BadAddress } from "../state/BadAddress";
import { digest } from "../state/identity";
import { change, viewer } from "../state/lab";
import { recall, remember } from "../state/prefs";
import { search } from "../state/runs";
import { addWarning, explain, notice, patiently } from "../state/status";
import { type Alive, interruptions } from "../state/tasks";
import { adopt, create } from "../state/workspaces";
import { isEmbedded } from "../ui/screen";
import { checkOf, type Link, type Turn } from "./link";

/** A link that needs more than this waits for the visitor's word. */
const UNASKED_ROLLOUTS = 100_000;
const UNASKED_MS = 30_000;
const FIRST_ROLLOUTS = 1000;
const REMEMBERED_LINKS = 20;
/** The keys for those fields of `POST /workspaces` that have another name in an address. */
const KEY_OF_FIELD: Record<string, string> = { notation: "moves", moves: "actions" };

/** The workspace that was made for a link. The browser's history keeps this with the address. */
export interface Made {
  hash: string;
  /** The digest of all that the link says to do. */
  work: string;
  id: string;
  /** The ply of the link's first turn. */
  firstPly: number;
  /** Set when its run has ended. With another revision, the workspace is the visitor's own work. */
  revision?: number;
}

/** Why a link's search is not complete: too much to run unasked, a Stop or a failure, or a limit. */
export type Halt = "unasked" | "stopped" | "limit";

/** The link that was opened last. `done` and `total` count the iterations of all its turns. */
export const opened = signal<{
  made: Made;
  halt: Halt | null;
  done: number;
  total: number;
} | null>(null);

/** Whether this is the last link's workspace, with nothing searched or played since. */
export function isAsOpened({ id, revision }: Summary): boolean {
  const made = opened.value?.made;
  return made?.id === id && made?.revision === revision;
}

/** Turns the server's refusal of some input into one that names the address's key. */
async function blaming<Result>(key: string | null, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof ApiError && (error.field || error.code === "game_over"))) throw error;
    const [field = ""] = error.field?.split(/[.[]/) ?? [];
    // The server's advice for a game with chance would mislead, since its `moves` are numbers.
    const isAboutChance = keyOf(error.message)?.key === "positions.chance_in_text";
    const reason = (t: Messages) => (isAboutChance ? t.chanceNeedsActions : explain(error, t));
    throw new BadAddress(key ?? KEY_OF_FIELD[field] ?? field, reason);
  }
}

/** Opens an earlier visit's workspace, unless it has changed or gone. */
async function reuse(work: string, isRepeatable: boolean): Promise<Made | null> {
  // Without locks, `adopt` could not tell that another tab has that workspace open.
  const others = isRepeatable && navigator.locks ? recall<Made[]>("links", []) : [];
  const earlier: Made | undefined = [history.state, ...others].find((each) => each?.work === work);
  if (!earlier) return null;
  const summary = await patiently(get<Summary>(`workspaces/${earlier.id}`)).catch(() => null);
  if (!summary || (earlier.revision ?? summary.revision) !== summary.revision) return null;
  await adopt(summary);
  // That another tab had it, and this is a copy, is no news to a visitor who asked for a link.
  if (!notice.value?.isWarning) notice.value = null;
  return earlier;
}

async function runTo(iterations: number, alive: Alive): Promise<string | null> {
  const { game, search: settings, iterations: done } = viewer.summary;
  if (iterations <= done) return null;
  // A single iteration of a user's class may take seconds.
  const first = isBuiltIn(game) ? Math.ceil(FIRST_ROLLOUTS / settings.rollouts) : 1;
  return alive() ? search(iterations - done, alive, undefined, first) : "user";
}

/** Does what is left of a turn. Resolves to what ended it early, as `search` does, or to null. */
async function take(turn: Turn, isLast: boolean, alive: Alive): Promise<string | null> {
  const { search: settings, seed, iterations = 0, told = [], action, outcome } = turn;
  const [runKey, toldKey] = isLast ? ["iterations", "told"] : ["history", "history"];
  if ((settings !== undefined || seed !== undefined) && !viewer.summary.iterations)
    await viewer.open(
      await blaming("history", change<Summary>("reset", { search: settings, seed })),
    );
  for (const { iteration, result, outcomes } of told) {
    if (iteration <= viewer.summary.iterations) continue;
    const stop = await blaming(runKey, runTo(iteration - 1, alive));
    if (stop || !alive()) return stop ?? "user";
    await blaming(toldKey, change<StepReply>("step", { result, outcome: outcomes }));
    await viewer.extend(await get<Summary>(viewer.base), { iteration });
  }
  const stop = await blaming(runKey, runTo(iterations, alive));
  if (stop === "budget") addWarning((t) => t.budgetSpent);
  else if (stop && viewer.summary.iterations < iterations) return stop;
  if (isLast) return null;
  await viewer.open(await blaming("history", change<Summary>("apply-move", { action, outcome })));
  return alive() ? null : "user";
}

function iterationsOf(turns: Turn[]): number {
  return turns.reduce((sum, turn) => sum + (turn.iterations ?? 0), 0);
}

/** A batch always runs whole, however few of its iterations are asked for. */
function rolloutsLeft(turns: Turn[]): number {
  let settings: Partial<Settings> = viewer.summary.search;
  let [sum, done] = [0, viewer.summary.iterations];
  for (const turn of turns) {
    settings = turn.search ?? settings;
    const { batch = 1, rollouts = 1 } = settings;
    sum += Math.ceil(((turn.iterations ?? 0) - done) / batch) * batch * rollouts;
    done = 0;
  }
  return sum;
}

/** Does what is left of a link's turns, the first of them being that of the position on screen. */
async function takeAll(turns: Turn[], isAsked: boolean, isWanted: Alive): Promise<Halt | null> {
  const unasked = viewer.summary.costly ? 0 : UNASKED_ROLLOUTS;
  if (!isAsked && rolloutsLeft(turns) > unasked) return "unasked";
  // The clock starts with the first iterations that are done, since those may wait for compiling.
  const { revision } = viewer.summary;
  let deadline = Number.POSITIVE_INFINITY;
  const alive = () => {
    if (!isAsked && viewer.summary.revision > revision)
      deadline = Math.min(deadline, performance.now() + UNASKED_MS);
    return isWanted() && performance.now() < deadline;
  };
  for (const turn of turns) {
    const stop = await take(turn, turn === turns.at(-1), alive);
    if (stop) return stop !== "user" ? "limit" : isWanted() ? "unasked" : "stopped";
  }
  return null;
}

function keep(made: Made, isComplete: boolean): void {
  // The visitor may have gone on to another address meanwhile.
  if (location.hash === made.hash) history.replaceState(made, "");
  if (!isComplete) return;
  const others = recall<Made[]>("links", []).filter(({ work }) => work !== made.work);
  remember("links", [{ ...made, hash: "" }, ...others].slice(0, REMEMBERED_LINKS));
}

/** With `isAsked`, the visitor has agreed to however much work it takes. */
export async function openLink(hash: string, link: Link, isAsked: boolean): Promise<Halt | null> {
  const { start, turns, moment, check } = link;
  const [work, commands] = [digest(JSON.stringify([start, turns])), interruptions.peek()];
  const isSeeded = start.seed !== undefined;
  opened.value = null;
  const earlier = await reuse(work, isSeeded);
  if (!earlier) await blaming(null, create(start));
  const { id = "", ply, seed } = viewer.summary;
  const firstPly = earlier?.firstPly ?? ply;
  keep({ hash, work, id, firstPly }, false);

  const isWanted = () => interruptions.peek() === commands;
  const report = (halt: Halt | null) => {
    const { revision, ply: reached, iterations } = viewer.summary;
    const made = { hash, work, id, firstPly, revision };
    const done = iterationsOf(turns.slice(0, reached - firstPly)) + iterations;
    opened.value = { made, halt, done, total: iterationsOf(turns) };
    return made;
  };
  const halt = await takeAll(turns.slice(ply - firstPly), isAsked, isWanted).catch((error) => {
    if (!(error instanceof BadAddress)) report("stopped");
    throw error;
  });
  keep(report(halt), !halt);
  const { summary } = viewer;
  // A limit may end the last run after the moment that was asked for.
  const isLastTurn = summary.ply - firstPly === turns.length - 1;
  if (!halt || (halt === "limit" && isLastTurn)) await viewer.show(moment);
  if (halt) return halt;
  if (check !== undefined && check !== (await checkOf(summary))) addWarning((t) => t.linkDiffers);
  if (!isSeeded && iterationsOf(turns) && !isEmbedded.value)
    notice.value ??= { text: (t) => t.seedDrawn(seed) };
  return null;
}
