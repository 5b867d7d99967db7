/** The workspaces that this browser has worked on. The server lists nobody's. */

import type { Summary } from "../api/types";
import { clip } from "../locales/fitting";
import { isSame } from "./identity";
import { games } from "./lab";
import { recall, remember } from "./prefs";

export interface Recent {
  id: string;
  game: string;
  title: string;
  /** The start of a given tree's outline. */
  outline?: string;
  moves: number;
  iterations: number;
  time: number;
}

const MAX_RECENT = 50;
const OUTLINE_LETTERS = 60;

export function recentWorkspaces(): Recent[] {
  return recall<Recent[]>("recent", []);
}

export function forgetRecent(id: string): Recent[] {
  const others = recentWorkspaces().filter((entry) => entry.id !== id);
  remember("recent", others);
  return others;
}

/** Whether something was typed to start it: a tree, a map, a board or other parameters. */
function hasOwnStart({ game, params, setup }: Summary): boolean {
  const schemas = games.peek().find(({ name }) => name === game)?.params.properties ?? {};
  const isOwn = ([name, schema]: [string, { default?: unknown }]) =>
    name in params && "default" in schema && !isSame(params[name], schema.default);
  return setup !== null || Object.entries(schemas).some(isOwn);
}

function startOf(outline: string): string {
  const lines = outline.slice(0, 10 * OUTLINE_LETTERS).trim();
  return clip(lines.split(/\s*\n\s*/).join(", "), OUTLINE_LETTERS);
}

export function noteRecent(summary: Summary): void {
  const { id, game, title, line, iterations, trace, given, params } = summary;
  if (!id || !(iterations || line.length || trace || hasOwnStart(summary))) return;
  const outline = given && !trace ? startOf(String(params.outline)) : undefined;
  const entry = { id, game, title, outline, moves: line.length, iterations, time: Date.now() };
  remember("recent", [entry, ...forgetRecent(id)].slice(0, MAX_RECENT));
}
