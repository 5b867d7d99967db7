/** What the page says so that nothing which the user did is lost or changed unseen. */

const listed = (items: string[], type: "conjunction" | "disjunction" = "conjunction") =>
  new Intl.ListFormat("en-GB", { type }).format(items);

export const keeping = {
  // Replacing a search
  searchingAgain: "Searching again with this c",
  searchWasReplaced: "The search was replaced.",
  undoSearch: "Undo",
  undoReplacing: "Bring back the search that was replaced",
  undoMove: "Take back the last move",
  searchIsBack: "The earlier search is back.",
  redo: "Redo",

  // The engine's turn
  engineThinks: "The engine is thinking…",
  enginePaused: "The engine waits.",
  pauseEngine: "Hold on",
  letEngineMove: "Let it move",

  // Settings
  ambiguousNumber: (name: string, typed: string, meanings: string[]) =>
    `“${name}”: "${typed}" could mean ${listed(meanings, "disjunction")}. Type one of those.`,
  leftOut: (settings: string[]) =>
    `${listed(settings.map((each) => `“${each}”`))} ${settings.length > 1 ? "do not come along to this game, and are back at their defaults" : "does not come along to this game, and is back at its default"}.`,
  settingsKept: (settings: string[]) => `Your own settings came along. ${settings.join("; ")}.`,
  usualC: (c: string) => ` This game's usual c is ${c}.`,
  useUsualSettings: "Use the usual ones",
  cFollows: (c: string) =>
    `You had not chosen a c, so it is now the usual one for these values: ${c}.`,
  gameStartsAgain:
    "The moves played do not fit these parameters, so the game starts again. Undo brings it back.",
  presetNeedsNetwork: "This preset needs a network, and this game has none.",
  unapplied: "These are your changes from before, which are not applied yet.",
  discard: "Discard them",
  ownTree: "Your own tree",
};
