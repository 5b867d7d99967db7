/** A link: an address that says what to search and show, and names no workspace. See docs/reference/addresses.md. */

import { get } from "../api/client";
import type { BestMove, NewWorkspace, Settings, Summary } from "../api/types";
import { clip } from "../locales/fitting";
import { readCount } from "../locales/numbers";
import { BadAddress, QUOTED_LETTERS } from "../state/BadAddress";
import { PHASES } from "../state/frames";
import { digest } from "../state/identity";
import { basePath } from "../state/scenes";
import type { Moment } from "../state/viewer";
import type { Field } from "../ui/fragment";

/** What was chosen by hand for one iteration of a given tree. */
export interface Told {
  iteration: number;
  result?: number | null;
  outcomes?: (number | string | null)[];
}

/** What is done in one position, in this order: start its search again, run it, play a move. */
export interface Turn {
  search?: Partial<Settings>;
  seed?: number;
  iterations?: number;
  told?: Told[];
  action?: number;
  outcome?: number;
}

export interface Link {
  start: NewWorkspace;
  /** The last has no move, and its search is the one to show. */
  turns: Turn[];
  moment: Moment;
  /** The `checkOf` the search that the link was copied from. */
  check?: string;
}

export const LINK_KEYS = [
  ...["game", "params", "setup", "moves", "first_number", "actions", "outcomes", "search", "seed"],
  ...["history", "iterations", "told", "at", "phase", "index", "check"],
];
export const MAX_LENGTH = 100_000;
/** What a workspace holds, under a server's default limits. */
const MAX_ITERATIONS = 50_000_000;
const TURN_KEYS = ["search", "seed", "iterations", "told", "action", "outcome"];
const TOLD_KEYS = ["iteration", "result", "outcomes"];
/** The end of the sentence that a link stood in. */
const PUNCTUATION = /[\s.,;:!?)>'"。，）]+$/;

function wholeNumber(key: string, text: string, most = Number.MAX_SAFE_INTEGER): number {
  const value = readCount(text.replace(PUNCTUATION, ""));
  if (value === null || value > most)
    throw new BadAddress(key, (t) => t.notWholeNumber(clip(text, QUOTED_LETTERS), most));
  return value;
}

function finite(_: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError();
  return value;
}

function json(key: string, text: string): unknown {
  const bare = text.replace(PUNCTUATION, "");
  // A word processor curls quotes.
  for (const spelling of [bare, bare.replace(/[“”]/g, '"')]) {
    try {
      return JSON.parse(spelling, finite);
    } catch {
      // The next spelling may do.
    }
  }
  throw new BadAddress(key, (t) => t.notJson);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function hasOnly(keys: string[], value: unknown): value is Record<string, unknown> {
  return isObject(value) && Object.keys(value).every((key) => keys.includes(key));
}

function isCount(value: unknown): value is number {
  return Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MAX_ITERATIONS;
}

/** The server checks the results and outcomes. */
function isToldWithin(iterations: number, told: unknown): told is Told[] {
  return (
    Array.isArray(told) &&
    told.every(
      (each, index) =>
        hasOnly(TOLD_KEYS, each) &&
        isCount(each.iteration) &&
        each.iteration > (told[index - 1]?.iteration ?? 0) &&
        each.iteration <= iterations,
    )
  );
}

/** The last turn of a history may stop before its run, and only bring new settings or a seed. */
function isHistory(turns: unknown): turns is Turn[] {
  const isTurn = (turn: unknown, isLast: boolean) => {
    if (!hasOnly(TURN_KEYS, turn)) return false;
    if (turn.action === undefined) return isLast && hasOnly(["search", "seed"], turn);
    const { iterations = 0, told = [] } = turn;
    return isCount(iterations) && isToldWithin(iterations, told);
  };
  return (
    Array.isArray(turns) && turns.every((turn, index) => isTurn(turn, index === turns.length - 1))
  );
}

/** The values of an address's keys, each read as its kind; undefined for a key that is left out. */
class Values {
  private readonly texts = new Map<string, string>();

  constructor(fields: Field[]) {
    for (const [key, text] of fields.filter(([key]) => LINK_KEYS.includes(key))) {
      if ((this.texts.get(key) ?? text) !== text) throw new BadAddress(key, (t) => t.givenTwice);
      this.texts.set(key, text);
    }
  }

  text(key: string): string | undefined {
    return this.texts.get(key);
  }

  word(key: string): string | undefined {
    return this.text(key)?.replace(PUNCTUATION, "");
  }

  number(key: string, most?: number): number | undefined {
    const text = this.text(key);
    return text === undefined ? undefined : wholeNumber(key, text, most);
  }

  numbers(key: string): number[] | undefined {
    const words = this.word(key)?.split(/[\s,]+/);
    return words?.filter(Boolean).map((word) => wholeNumber(key, word));
  }

  json<Value>(
    key: string,
    fits: (value: unknown) => value is Value,
    shape: "object" | "history" | "told",
  ): Value | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    const value = json(key, text);
    if (!fits(value)) throw new BadAddress(key, (t) => t.shapes[shape]);
    return value;
  }
}

function readStart(values: Values): NewWorkspace {
  // A game of OpenSpiel's may end with a bracket of its own.
  const name = values.text("game")?.includes("(") ? values.text("game") : values.word("game");
  if (!name) throw new BadAddress("game", (t) => t.noGame);
  const [notation, moves] = [values.text("moves") || undefined, values.numbers("actions")];
  if (notation && moves) throw new BadAddress("actions", (t) => t.movesAndActions);
  return {
    game: name,
    params: values.json("params", isObject, "object"),
    setup: values.text("setup"),
    notation,
    first_number: values.number("first_number", 1),
    moves,
    outcomes: values.numbers("outcomes"),
    search: values.json("search", isObject, "object"),
    seed: values.number("seed"),
  };
}

export function readLink(fields: Field[]): Link {
  const values = new Values(fields);
  const start = readStart(values);
  const at = values.number("at", MAX_ITERATIONS);
  const iterations = values.number("iterations", MAX_ITERATIONS) ?? at ?? 0;
  if (at !== undefined && at > iterations)
    throw new BadAddress("at", (t) => t.pastTheEnd(at, iterations));
  const told = values.json("told", (value) => isToldWithin(iterations, value), "told");
  const history = values.json("history", isHistory, "history") ?? [];
  const restart = history.find((turn) => turn.action === undefined);
  const phase = PHASES.find((each) => each === values.word("phase"));
  if (!phase && values.text("phase") !== undefined)
    throw new BadAddress("phase", (t) => t.notOneOf(PHASES));
  return {
    start,
    turns: [...history.filter((turn) => turn !== restart), { ...restart, iterations, told }],
    moment: { iteration: at ?? iterations, phase, index: values.number("index") },
    check: values.word("check"),
  };
}

export function asksForEmbed(fields: Field[]): boolean {
  return fields.some(([key, text]) => key === "embed" && /^(1|true)\W*$/.test(text));
}

/** What holds for every address, a link or not. */
export function requireReadable(hash: string, fields: Field[]): void {
  if (hash.length > MAX_LENGTH) {
    const [[key] = [""]] = fields.toSorted((a, b) => b.join().length - a.join().length);
    throw new BadAddress(key, (t) => t.addressTooLong(hash.length, MAX_LENGTH));
  }
  if (fields.some(([key, text]) => key === "embed" && !/^(0|1|true|false)\W*$/.test(text)))
    throw new BadAddress("embed", (t) => t.notOneOf(["0", "1"]));
}

/** Stands for a search's result. Values are rounded, since a network's last digits vary by machine. */
export async function checkOf(summary: Summary): Promise<string> {
  const query = { ply: summary.ply, at: summary.iterations };
  const { children } = await get<BestMove>(`${basePath(summary)}/best-move`, query);
  const figures = children.map(({ action, visits, value }) => [
    action,
    visits,
    Math.round(100 * (value ?? 0)),
  ]);
  return digest(JSON.stringify([summary.position.board, figures]));
}
