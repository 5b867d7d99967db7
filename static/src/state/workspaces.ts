/** Creating and opening workspaces. */

import { batch } from "@preact/signals";
import { get, send } from "../api/client";
import type { GameEntry, NewWorkspace, Summary } from "../api/types";
import { type Activity, arrive, owner, type Place } from "./activity";
import { closeDialog, games, questioned, viewer } from "./lab";
import { notice, patiently } from "./status";
import { perform } from "./tasks";
import { type Moment, valuesFor } from "./viewer";

/** Long enough for a reloaded page's earlier self to let go. */
const CLAIM_MS = 400;

/** Where to look in a workspace, and what goes on there. */
export interface Arrival extends Partial<Activity> {
  moment?: Moment;
}

let release = () => {};

/** Mark a workspace as this tab's; false if another tab has it. */
function claim(id: string): Promise<boolean> {
  release();
  if (!navigator.locks) return Promise.resolve(true);
  return new Promise((resolve) => {
    const held = new Promise<void>((done) => {
      release = done;
    });
    navigator.locks
      .request(`mcts-lab.${id}`, { signal: AbortSignal.timeout(CLAIM_MS) }, () => {
        resolve(true);
        return held;
      })
      // Where storage is forbidden, as in some frames, so are locks.
      .catch((error) => resolve(!["TimeoutError", "AbortError"].includes(error.name)));
  });
}

export function warnOf(warnings: string[]): void {
  notice.value = { text: (t) => warnings.map(t.fromServer).join("\n"), isWarning: true };
}

/** The only way to another workspace. */
export function enter(summary: Summary, { moment, ...carried }: Arrival = {}): Promise<void> {
  batch(() => {
    // On the static site, a dialog may be opened before there is a first workspace.
    if (owner.value) closeDialog();
    if (notice.value?.offer) notice.value = null;
    if ((valuesFor.value ?? 0) >= summary.players) valuesFor.value = null;
    questioned.value = null;
    arrive(summary, carried);
  });
  return viewer.open(summary, moment);
}

/** Enter a workspace as this tab's own, or a copy if another tab has it. */
export async function adopt(summary: Summary, arrival: Arrival = {}): Promise<void> {
  if (summary.id && !(await claim(summary.id))) {
    const copy = await patiently(send<Summary>(`views/${summary.view_id}/fork`));
    notice.value = { text: (t) => t.copiedForTab };
    const place = { id: copy.id ?? "", ply: summary.ply };
    return adopt(await summaryAt(place), { ...arrival, replaced: [] });
  }
  // Opening a PGN adds chess to the server's games.
  if (!summary.trace && !games.value.some(({ name }) => name === summary.game))
    games.value = (await get<{ games: GameEntry[] }>("games")).games;
  await patiently(enter(summary, arrival));
  if (summary.warnings.length) warnOf(summary.warnings);
  else if (notice.value?.isWarning) notice.value = null;
}

/** Of the latest position, if the game no longer reaches that ply. */
export async function summaryIn(base: string, ply = Number.POSITIVE_INFINITY): Promise<Summary> {
  const latest = await patiently(get<Summary>(base));
  return ply < latest.ply ? get<Summary>(base, { ply }) : latest;
}

export function summaryAt({ id, ply }: Place): Promise<Summary> {
  return summaryIn(`workspaces/${encodeURIComponent(id)}`, ply);
}

/** What makes a workspace's position again. */
export function positionOf({ game, params, setup, moves, outcomes }: Summary) {
  return { game, params, setup, moves, outcomes };
}

export async function create(request: NewWorkspace, arrival?: Arrival): Promise<void> {
  await adopt(await patiently(send<Summary>("workspaces", request)), arrival);
}

export function continueAsGiven(): void {
  const query = { ply: viewer.summary.ply, at: viewer.wanted.value };
  void perform(async () => create(await get<NewWorkspace>(`${viewer.base}/continuation`, query)));
}
