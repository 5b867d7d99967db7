/** Running the visitor's text, each version of which is a game of its own in the worker. */

import { signal } from "@preact/signals";
import { ApiError, send } from "../api/client";
import { keyOf } from "../api/keys";
import type { Settings } from "../api/types";
import type { Messages } from "../locales";
import { stopAll } from "../state/engine";
import { closeDialog, dialog, isTyped, viewer } from "../state/lab";
import { search } from "../state/runs";
import { explain } from "../state/status";
import { perform } from "../state/tasks";
import { adopt, create, summaryAt } from "../state/workspaces";
import { currentText, replaceText } from "./drafts";

const FIRST_ITERATIONS = 200;

/** As in mcts/worker/typed.py. */
interface Checked {
  game: string | null;
  traits: Record<string, boolean>;
  findings: { message: string; line: number | null }[];
  printed: string;
}

export interface Outcome {
  findings: { words: (t: Messages) => string; line?: number | null }[];
  printed?: string;
}

export interface Version {
  game: string;
  search: Settings;
}

/** What there is to say of the text, since it was last run or opened. */
export const outcome = signal<Outcome | null>(null);
export const checking = signal<AbortController | null>(null);
/** The last search of the version before the one on screen. */
export const earlierVersion = signal<Version | null>(null);
/** A workspace that the address named, and that waits for its code to be run. */
let awaited: string | null = null;

function say(words: (t: Messages) => string): void {
  outcome.value = { findings: [{ words }] };
}

/** Whether a workspace could not be opened only because its code has not been run. */
export function lacksCode(error: unknown): boolean {
  const isUnknown = error instanceof ApiError && error.code === "unknown_game";
  return isUnknown && isTyped(String(keyOf(error.message)?.arguments?.name).replace(/^\W/, ""));
}

export function askForCode(id: string | null): void {
  awaited = id;
  say((t) => t.codeIsNeeded);
  dialog.value = "code";
}

/** It only shows the text. */
export async function openCode(file: File): Promise<void> {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer());
    if (text.includes("\0")) throw new TypeError(file.name);
    replaceText(text.replace(/\r\n?/g, "\n"));
    outcome.value = null;
  } catch {
    say((t) => t.notText(file.name));
  }
  dialog.value = "code";
}

/** The last version's settings go on, as far as this one has the methods for them. */
function settingsFor({ traits }: Checked): Partial<Settings> {
  const last = isTyped(viewer.summary.game) ? viewer.summary : null;
  const chosen = last?.traits.has_own_policy ? last.search.rollout_policy : "own";
  return {
    ...last?.search,
    rollout_policy: chosen === "own" && !traits.has_own_policy ? "random" : chosen,
    rollout_depth: traits.has_heuristic ? (last?.search.rollout_depth ?? null) : null,
  };
}

async function show(game: string, checked: Checked): Promise<void> {
  const kept = awaited && (await summaryAt({ id: awaited, ply: Infinity }).catch(() => null));
  awaited = null;
  if (kept) return adopt(kept);
  const { game: before, search: settings, seed } = viewer.summary;
  if (isTyped(before) && before !== game) earlierVersion.value = { game: before, search: settings };
  await create({ game, seed, search: settingsFor(checked) }).catch((error) => {
    if (!(error instanceof ApiError && error.field?.startsWith("search"))) throw error;
    return create({ game, seed });
  });
}

export function runCode(): void {
  if (checking.value) return;
  checking.value = new AbortController();
  const [text, { signal }] = [currentText(), checking.value];
  outcome.value = null;
  void perform(async (alive) => {
    try {
      const checked = await send<Checked>("code", { text }, { signal });
      const findings = checked.findings.map(({ message, line }) => ({
        words: (t: Messages) => t.fromServer(message),
        line,
      }));
      outcome.value = { findings, printed: checked.printed };
      if (!checked.game) return;
      await show(checked.game, checked);
    } catch (error) {
      return say((t) => (signal.aborted ? t.codeStopped : explain(error, t)));
    } finally {
      checking.value = null;
    }
    closeDialog();
    const { costly, iterations } = viewer.summary;
    if (!costly && !iterations) await search(FIRST_ITERATIONS, alive, undefined, 1);
  });
}

/** The code also runs while its workspace is made and first drawn. */
export function stopChecking(): void {
  if (!checking.value) return;
  checking.value.abort();
  stopAll();
}
