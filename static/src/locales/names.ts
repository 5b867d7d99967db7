/** What to call games, players, moves and results. */

import type { Crumb, Phase, Settings, Summary } from "../api/types";
import { text } from ".";
import { clip } from "./fitting";
import { short } from "./numbers";
import { isEvaluated, isRecomputed, signedValue, valueText } from "./values";

export function gameTitle(name: string, title: string): string {
  return text().gameTitles[name] ?? title;
}

export function isChess({ game }: Summary): boolean {
  return /^openspiel:chess(\(|$)/.test(game);
}

/** In OpenSpiel's chess, as in Go, Black is player 0. */
function sideName(player: number, summary: Summary): string | undefined {
  return text().playerNames[isChess(summary) ? "go" : summary.layout.kind]?.[player];
}

/** A trace's players keep the numbers that its file and its findings give them. */
export function playerName(player: number, summary: Summary): string {
  const t = text();
  const { players, trace } = summary;
  return players === 1
    ? t.onlyPlayer
    : (sideName(player, summary) ?? t.playerNumber(trace ? player : player + 1));
}

/** For the narrowest cards. */
export function shortPlayerName(player: number, summary: Summary): string {
  return sideName(player, summary)?.[0] ?? `P${summary.trace ? player : player + 1}`;
}

export function moveName(label: string): string {
  return label === "pass"
    ? text().pass
    : Object.hasOwn(text().moveNames, label)
      ? (text().moveNames[label] ?? label)
      : label;
}

export function rootName({ position }: Summary): string {
  return position.name ?? text().root;
}

/** The move into a node, or the root's name. */
export function nodeLabel(label: string | null, summary: Summary): string {
  return label === null ? rootName(summary) : moveName(label);
}

/** A move's name in a table: a sentence gets a few lines there, anything else a few letters. */
export function rowName(label: string | null, summary: Summary): string {
  return clip(nodeLabel(label, summary), summary.layout.kind === "prose" ? 70 : 9);
}

/** A move that has been played, with what chance made of it. */
export function playedName({ label, outcome }: { label: string; outcome?: string | null }): string {
  return outcome ? `${moveName(label)}→${outcome}` : moveName(label);
}

/** The moves from the root to a node. A long line keeps its two ends. */
export function lineName(line: Crumb[], most = 8): string {
  const names = line.map(({ label }) => clip(moveName(label ?? ""), 12));
  if (names.length > most) names.splice(most / 2, names.length - most + 1, "…");
  return names.join(" › ");
}

/** What the search believes of a node is a mean or a value: `title` heads a column. */
export function estimateName(summary: Summary): { title: string; word: string } {
  return text().estimates[isRecomputed(summary) ? "value" : "mean"];
}

/** A title and a sentence for each of a setting's options. */
export function choiceWords(
  name: string,
  search: Pick<Settings, "graph" | "backup">,
): Record<string, readonly string[]> {
  const t = text();
  const words = (t.choices as Record<string, Record<string, string[]>>)[name] ?? {};
  return name === "final_move" && isRecomputed({ search })
    ? { ...words, mean: t.bestValue }
    : words;
}

export function phaseName(phase: Phase, summary: Summary): string {
  const t = text();
  return phase === "simulate" && isEvaluated(summary) ? t.evaluate : t.phases[phase];
}

/** `raw` returns are the game's own, from -1 to 1, whatever range the search uses. */
export function outcomeName(returns: number[], game: Summary, raw = false): string {
  const t = text();
  const values = returns.map((value) => (raw ? value : signedValue(value, game)));
  const best = Math.max(...values);
  if (game.players === 1) {
    const score = short(returns[0] ?? 0);
    return game.game === "sum" ? t.sumOutcome(best, score) : t.scoreOutcome(score);
  }
  if (game.values.has_rewards || (game.given && best !== 0 && best !== 1))
    return t.returnsOutcome(returns.map((each) => short(each)).join(", "));
  const winners = values.flatMap((value, player) =>
    value === best ? playerName(player, game) : [],
  );
  return winners.length === values.length ? t.draw : t.wins(winners.join(", "));
}

export function provenName(value: number, game: Summary): string {
  const t = text();
  const words = game.players > 1 ? t.provenResults[String(signedValue(value, game))] : undefined;
  return words ?? `= ${valueText(value, game)}`;
}

/** The same in a sentence. */
export function provenResult(value: number, game: Summary): string {
  const words = game.players > 1 ? text().results[String(signedValue(value, game))] : undefined;
  return words ?? valueText(value, game);
}
