/** Many iterations at once. A long run is a row of short requests, so it shows and can stop. */

import { signal } from "@preact/signals";
import { get } from "../api/client";
import type { Choice, Found, Progress, SearchEvent } from "../api/types";
import { iterateByCalls } from "./calls";
import { canGoOn, change, viewer } from "./lab";
import { reach, runAsTold } from "./player";
import { notice } from "./status";
import { type Alive, perform } from "./tasks";

/** `done` is null if the run is a single request. */
export interface RunState {
  done: number | null;
  total: number;
}

export const progress = signal<RunState | null>(null);
const UNTIL_LIMIT = 1_000_000;

const REQUEST_MS = 200;
const [FIRST_REQUEST, MOST_AT_FIRST] = [1000, 10_000];
const MOST_GROWTH = 8;
const SERVERS_LIMITS = ["seconds", "iterations", "nodes", "memory"] as const;
const MOST_SKIPPED = 300;

interface Until {
  until: SearchEvent;
  node?: number;
}

/** Resolves to what ended the run early, "user" included, or to null. */
export async function search(
  total: number,
  alive: Alive,
  until?: Until,
  first = FIRST_REQUEST,
): Promise<string | null> {
  if (viewer.summary.costly) return searchByCalls(total, alive, until);
  const { evaluator, batch } = viewer.summary.search;
  // One evaluation by a large network takes as long as a request should.
  let size = evaluator === "network" ? batch : Math.min(first, MOST_AT_FIRST);
  let done = total > 0 && (await runAsTold()) ? 1 : 0;
  if (done === total && done) await viewer.show({ iteration: viewer.summary.iterations });
  try {
    while (done < total) {
      const began = performance.now();
      const iterations = Math.min(size, total - done);
      const reply = await change<Progress>("iterate", { iterations, ...until });
      const replied = performance.now();
      done += reply.completed;
      if (done < total) progress.value = { done, total };
      await viewer.extend(reply, { iteration: reply.iterations, isRecap: Boolean(until) });
      // The reply's time includes the way to the server and back, which fewer iterations would not
      // shorten. Loading the tree has just gone the same way, so its time is allowed on top.
      const allowed = REQUEST_MS + performance.now() - replied;
      const growth = Math.min(MOST_GROWTH, allowed / (replied - began));
      size = batch * Math.ceil((iterations * growth) / batch);
      const limit = reply.stopped_by;
      tellOfLimit(limit);
      if (limit || (!alive() && done < total)) return limit ?? "user";
    }
    return null;
  } finally {
    progress.value = null;
  }
}

async function searchByCalls(total: number, alive: Alive, until?: Until): Promise<string | null> {
  const show = (reply: Progress, done: number) => {
    progress.value = { done, total };
    return viewer.extend(reply, { iteration: reply.iterations, isRecap: Boolean(until) });
  };
  try {
    progress.value = { done: 0, total };
    const limit = await iterateByCalls(total, alive, show, until);
    tellOfLimit(limit);
    return limit;
  } finally {
    progress.value = null;
  }
}

function tellOfLimit(limit: string | null): void {
  const known = SERVERS_LIMITS.find((each) => each === limit);
  if (known) notice.value = { text: (t) => t.stoppedBy[known] };
}

function tellOfBudget(): void {
  notice.value = { text: (t) => t.budgetSpent };
}

export function run(iterations: number): void {
  void perform(async (alive) => {
    if (canGoOn(viewer.summary) && (await search(iterations, alive)) === "budget") tellOfBudget();
  });
}

/** Look through the iterations already run first, then run more. */
export function runUntil(event: SearchEvent, node?: number): void {
  void perform(async (alive) => {
    await runAsTold();
    const query = { event, node, ply: viewer.summary.ply, after: viewer.wanted.value };
    const { iteration } = await get<Found>(`${viewer.base}/find`, query);
    if (iteration !== null) {
      await viewer.show({ iteration, isRecap: true });
    } else if (!canGoOn(viewer.summary)) {
      notice.value = { text: (t) => t.neverHappens };
    } else {
      const stoppedBy = await search(UNTIL_LIMIT, alive, { until: event, node });
      if (stoppedBy === null) notice.value = { text: (t) => t.notWithin(UNTIL_LIMIT) };
      if (stoppedBy === "budget") tellOfBudget();
    }
  });
}

/** Where `toFirstChoice` last landed, so that the symbols can be explained there. */
export const firstChoice = signal<{ searchKey: number; iteration: number } | null>(null);

/** Whether both terms have a say: neither is the same for all, and one finite score is highest. */
function isRealChoice({ candidates: all, chosen }: Choice): boolean {
  const candidates = all.filter(({ is_passed_over }) => !is_passed_over);
  const top = candidates.find(({ action }) => action === chosen)?.score ?? null;
  const varies = (term: "exploit" | "explore") => new Set(candidates.map((x) => x[term])).size > 1;
  const isClear = top !== null && candidates.filter(({ score }) => score === top).length === 1;
  return isClear && varies("exploit") && (varies("explore") || !viewer.summary.search.c);
}

/** UCT tries every move once before any score decides, and ties are common after that. */
export function toFirstChoice(): void {
  void perform(async (alive) => {
    const { position, search: settings, iterations } = viewer.summary;
    if (settings.selection === "uct" && !settings.widening)
      await search(position.legal_actions.length - iterations, alive);
    for (let tries = 0; tries < MOST_SKIPPED && alive(); tries++) {
      if (!(await reach({ iteration: viewer.summary.iterations + 1, phase: "select" }))) break;
      const scene = viewer.scene.value;
      const choice = scene?.step?.selection.choices[0];
      if (scene && choice && isRealChoice(choice)) {
        firstChoice.value = { searchKey: scene.searchKey, iteration: scene.iteration };
        return;
      }
    }
    if (alive()) notice.value = { text: (t) => t.noRealChoice };
  });
}
