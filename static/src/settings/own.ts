/** What the user has typed, kept for this tab while something else takes its place. */

import type { Params, Settings, Summary } from "../api/types";
import { isSame } from "../state/identity";
import { keptInTab } from "../state/prefs";
import type { Typed } from "./params";

/** What was changed in the Settings dialog. */
export interface Edits {
  params?: Typed;
  seed?: string;
  /** The search's settings, by their controls' names. */
  picks?: Record<string, unknown>;
}

const MOST_UNAPPLIED = 5;

/** By game: the last settings that were no preset's, and the last parameters that were applied. */
export const ownSettings = keptInTab<Record<string, Settings>>("own-settings", {});
export const ownParams = keptInTab<Record<string, Params>>("own-params", {});
export const ownFormula = keptInTab<Settings | null>("own-formula", null);
/** The typed tree that an example or a dropped file last replaced in the editor. */
export const ownTree = keptInTab<Edits | null>("own-tree", null);
/** By game: the text in the dialog that sets up a position, until it is applied. */
export const ownPositions = keptInTab<Record<string, string | undefined>>("own-positions", {});

const unapplied = keptInTab<{ start: unknown; edits: Edits }[]>("unapplied", []);

/** Edits wait for the game that they were made in, with its parameters, in whichever workspace. */
export function unappliedEdits({ game, params }: Summary): Edits {
  return unapplied.value.find(({ start }) => isSame(start, [game, params]))?.edits ?? {};
}

export function keepEdits({ game, params }: Summary, edits: Edits | null): void {
  const others = unapplied.value.filter(({ start }) => !isSame(start, [game, params]));
  const own = edits ? [{ start: [game, params], edits }] : [];
  unapplied.value = [...own, ...others].slice(0, MOST_UNAPPLIED);
}
