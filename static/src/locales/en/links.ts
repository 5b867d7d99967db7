/** Addresses that say what to show, copying them, and the embedded screen. */

import { whole } from "../numbers";

export const links = {
  badAddress: (key: string, reason: string) =>
    `This address cannot be opened, because of its key "${key}". ${reason}`,
  noGame: "It is missing. Name a game, as in #game=tic_tac_toe.",
  givenTwice: "It is given twice, with different values.",
  movesAndActions: "Give the position as moves or as actions, not both.",
  chanceNeedsActions:
    "Text does not say what chance did. Give this game the numbers of its actions and outcomes " +
    "instead, as in actions=0+0&outcomes=3+5.",
  notWholeNumber: (typed: string, most: number) =>
    `It takes a whole number from 0 to ${whole(most)}, not "${typed}".`,
  notOneOf: (words: readonly string[]) => `It takes one of ${words.join(", ")}.`,
  notJson:
    'It is not complete JSON, in which names and text stand in double quotes: {"c":0.5}. ' +
    "If the link came by mail, check that all of it was copied.",
  shapes: {
    object: 'It takes a JSON object, such as {"c":0.5}.',
    history:
      'It takes a list with an entry for each move, such as [{"iterations":100,"action":4}].',
    told:
      'It takes a list such as [{"iteration":1,"result":1}], ' +
      "whose iterations rise and are among those that are run.",
  },
  pastTheEnd: (at: number, iterations: number) =>
    `It asks for iteration ${whole(at)}, but only ${whole(iterations)} are run.`,
  addressTooLong: (length: number, most: number) =>
    `It makes the address ${whole(length)} characters long, and the most is ${whole(most)}.`,
  ignoredKeys: (keys: string, known: readonly string[]) =>
    `This part of the address was ignored: ${keys}. Its keys can be ${known.join(", ")}.`,
  seedDrawn: (seed: number) =>
    `The address names no seed, so ${seed} was drawn. Another visit will get another search.`,
  linkDiffers:
    "This search differs from the one that the link was copied from. " +
    "Either the link was changed, or the game or the network here is not the same.",
  linkReopened: "Your changes to this search were not kept, so its link was opened again.",
  linkIsLong: (total: number) =>
    `This link asks for ${whole(total)} iterations, which may take a while.`,
  linkHalted: (done: number, total: number) =>
    `Only ${whole(done)} of this link's ${whole(total)} iterations have been run.`,
  runThem: "Run them",
  runTheRest: "Run the rest",

  copyLink: "Copy link",
  copyEmbed: "Copy embed code",
  link: "Link",
  embedCode: "Embed code",
  linkIntro:
    "Whoever opens this link gets this search at this moment, in a workspace of their own.",
  embedIntro: "Paste this into a web page, to show the board, the tree, the sentence and Next.",
  copy: "Copy",
  copied: "Copied.",
  copyByHand: "The browser would not copy it. It is selected: press Ctrl+C, or ⌘C on a Mac.",
  noLinkToTrace:
    "A link runs a search again, and this one was run by another program. " +
    "Save the workspace, and send that file.",
  linkTooLong: (most: number) =>
    `This search needs a link of more than ${whole(most)} characters, which is too long to open. ` +
    "Save the workspace, and send that file.",
  caveats: {
    laterMoves: "The moves that were played after this position are left out.",
    laterSearches:
      "What you searched in earlier positions after playing on is left out. " +
      "This search does not depend on it.",
    toldAhead:
      "Results and outcomes that you chose for iterations that have not run yet are left out.",
    toldInBatch:
      "Results and outcomes that you chose for the middle of a batch are left out, so the search " +
      "will differ. To keep them, save the workspace and send that file.",
    ownGame:
      "This game's code is not in the link. If it changes, or does not play the same way each " +
      "time, the search will differ, and the page will say so.",
    network:
      "The network is not in the link. With another one the search will differ, and the page " +
      "will say so.",
    typed: "A link never carries code. Save it as a .py file, and send that too.",
    costly: "The class's answers are not in the link. To pass this search on, save it as a file.",
    twin: "Only the first of the two searches is included.",
    lesson: "The lesson's text is left out.",
    long: "This link is long, and a mail or chat program may cut it short.",
    loopback: "This page's address works only on this computer.",
    framing:
      "The server must be started with --frame-ancestor and your web page's origin, " +
      "such as --frame-ancestor https://blog.example.org.",
  },

  embedPlace: (iteration: number, all: number) => `Iteration ${whole(iteration)} of ${whole(all)}`,
  embedBetween: (iteration: number) => `This is the tree after iteration ${whole(iteration)}.`,
  embedUnkept: "This browser cannot keep your steps here, as its storage is full or forbidden.",
  startAgain: "Start again",
  openFullPage: "Open in MCTS Lab",
};
