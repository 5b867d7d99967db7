import { whole } from "../numbers";
import { first, some } from "./plural";

export const teach = {
  lessons: "Lessons",
  lesson: "Lesson",
  stepOf: (step: number, count: number) => `${step} of ${count}`,
  lessonBack: "Back in the lesson",
  lessonNext: "Continue",
  nextLesson: "Next lesson",
  finishLesson: "Finish",
  leaveLesson: "Leave the lesson",
  teach: "Teach",
  teachSharing: "Teach (sharing)",
  presenterMode: "Presenter mode",
  leavePresenter: "Leave presenter mode",

  predictMode: "Predict mode",
  whichChild: (player: string) => `Predict: which child will ${player} pick? Click it below.`,
  whichFigures: (node: string) => `Predict: what are the new visits and value sum of ${node}?`,
  orScoreOf: (move: string) => `Or the score of ${move}`,
  resultIs: (returns: string) => `The result is: ${returns}.`,
  nodeHas: (node: string, visits: number, sum: string, player: string) =>
    `So far ${node} has ${some(visits, "visit")} and a value sum of ${sum}. Its player is ${player}.`,
  newVisits: "New visits",
  newValueSum: "New value sum",
  check: "Check",
  right: "Right.",
  wrong: "Not quite.",
  tally: (right: number, asked: number) => `${right} of ${asked} so far`,
  tieCounts: (score: string) => `It ties for the best score, ${score}, which counts.`,
  youTyped: (typed: string) => `You typed ${typed}.`,
  workedBackup: (visits: string, sum: string) => `Visits: ${visits}. Value sum: ${sum}.`,
  revealAnswer: "Reveal",

  worksheet: "Worksheet",
  print: "Print",
  noNextIteration: "This search has no next iteration; step back first.",
  exerciseTitle: (game: string, iteration: number) => `${game}: do iteration ${whole(iteration)}`,
  exerciseIntro: (player: string, holder: string) =>
    `At the root, it is the turn of ${player}. Each node shows its visits n and its value sum Σ, for ${holder}. Folded moves will not be chosen.`,
  exerciseSymbols:
    "Each table below lists a node's children. Σ and Q are for the player who chooses there, and Q is Σ / n unless the table gives it. A child that is left out has a lower score.",
  exerciseInfinite: "A child with no visits has an infinite score.",
  exerciseProven: "A proven child's score is its Q, and selection stops at it.",
  tried: "Tried",
  triedHere: (tried: number, possible: number) => `Tried ${tried}/${possible}.`,
  choosesWith: (player: string, visits: string) => `${first(player)} chooses; N = ${visits}.`,
  chanceDraws: "Chance draws.",
  exerciseTies: "Of equal scores, take the one that is listed first.",
  exerciseVirtual: (loss: string) =>
    `On the cards, visits after a plus sign are virtual, each with the value ${loss}. The tables include them, and the backup does not.`,
  exerciseSelect:
    "Select: from the root, take the child with the highest score, again and again. Stop at the end of the game, or at a node that has not tried all its moves: “Tried 2/5” means two of five.",
  exerciseExpand: {
    one: "Expand: add one untried move of that node, if it has one. The new node is the leaf.",
    all: "Expand: add all the moves of that node, if it has any. The node itself is the leaf.",
    all_after_visit:
      "Expand: if that node has no visits, it is the leaf. If it has, add all its moves, and one of them is the leaf.",
  },
  exerciseUnvisited: "But a node with no visits gets no child, and is the leaf itself.",
  exerciseDrawn: (move: string) => `Where a move is drawn, take ${move}.`,
  exerciseSimulate: (returns: string) => `Simulate: the leaf's result is ${returns}.`,
  exerciseBackup: "Back up: give the new figures of each node on the path.",
  answersTitle: (iteration: number) => `Answers: iteration ${whole(iteration)}`,

  slides: "Slides (HTML)…",
  slidesTitle: "Export as slides",
  slidesIntro: (most: number) =>
    `One HTML file that steps through up to ${most} iterations with the arrow keys. It needs no server and no network.`,
  firstIteration: "First iteration",
  lastIteration: "Last iteration",
  slidesRange: (total: number, most: number) =>
    `Give a first and a last iteration from 1 to ${whole(total)}, with at most ${most} in all.`,
  saveSlides: "Save slides",
  slidePlace: (iteration: number, first: number, last: number) =>
    `Iteration ${whole(iteration)} (${whole(first)} to ${whole(last)})`,
  slideKeys: "← → step; with Shift, a whole iteration",

  sideBySide: "Side by side",
  secondSettings: "Settings of the second search",
  compareNote: "It starts from the same position, with the same seed.",
  compare: "Compare",
  sameSettings: "Same settings",
  on: "on",
  off: "off",
  noDifference: "The two searches have been alike so far.",
  firstDifference: (iteration: number) =>
    `The searches first differ in iteration ${whole(iteration)}.`,
  endComparison: "End comparison",

  followLink: "Follow link",
  followIntro:
    "Whoever opens this sees what you show, in this game and the next. The link stays the same for your later classes. They can look around or take a copy, but cannot change yours.",
  qrCode: "The link as a QR code",
  otherAddresses: "If that address does not reach the room, try:",
  loopbackOnly:
    "This server answers on this computer only. To open it to the room, stop it and start it again with:",
  stopSharing: "Stop sharing",
  followingTeacher: "You are following the teacher.",
  teacherAway: "The teacher's page is not connected. Following goes on when it is back.",
  sharingEnded: "The teacher has stopped sharing. This is the last search that was shown.",
  sharingResumed: "Your class sees this tab again, at the same link.",
  answerForRoom: "The teacher is asking the room. Your answer is anonymous.",
  sendAnswer: "Send",
  sendingAnswer: "Sending your answer…",
  answerSent: (answer: string) => `You answered ${answer}. You can change that until the reveal.`,
  soFarAnswered: (count: number) => `${some(count, "answer")} from the room so far.`,
  roomAnswered: (count: number) => `${some(count, "answer")} from the room`,
  votesOnCards: "Each card has its votes above it.",
  votes: (count: number) => some(count, "vote"),
  lookingAround: "You are looking around on your own.",
  readOnly: "This view is read-only.",
  rejoin: "Rejoin",
  fork: "Work on my own copy",

  askButton: "Ask about this step",
  askAbout: (iteration: number) => `Ask about iteration ${whole(iteration)}`,
  yourQuestion: "Your question",
  askNote:
    "Your question and this iteration's figures go to the language model that this server uses.",
  ask: "Ask",
  askWaiting: "Waiting for the model…",
  modelWritten: (model: string) =>
    `Written by a language model (${model}). It can be wrong; the page's own numbers are the engine's.`,
};

export const traces = {
  findings: "Findings",
  findingCount: (count: number) => some(count, "finding"),
  noFindings: "No mistakes found",
  noFindingsSoFar: "No findings in what could be checked",
  saysNothingOf: (checks: string[]) => `Not checked: ${checks.join(", ").toLowerCase()}.`,
  addField: (field: string, checks: string[]) =>
    `Add “${field}” to the trace, to check: ${checks.join(", ").toLowerCase()}.`,
  examHint: "For what a trace cannot show, test how the program plays with “mcts-lab exam”.",
  explains: (part: number, all: number) =>
    `That explains ${whole(part)} of ${whole(all)} comparisons between children.`,
  twoReadings: "A wrong sign, or another viewpoint",
  programDoes: "What the program does",
  withC: (low: string, high: string | null) =>
    low === high ? `, c = ${low}` : high === null ? `, c ≥ ${low}` : `, c from ${low} to ${high}`,
  checked: (count: number) => `Checked (${count})`,
  notChecked: (count: number) => `Not checked (${count})`,
  uncheckedLine: (what: string, why: string, needs: string | null) =>
    `${what}: ${why}${needs ? ` It needs “${needs}”.` : ""}`,
  followsFile: "Live: the page follows the file as it grows.",
  traceOf: (game: string) => `Trace: ${game}`,
  showNode: "Show the node",
  nodeText: "The node's text",
  findingKinds: {
    sign_not_flipped: "The viewpoint is never flipped",
    sign_inverted: "Values are the wrong player's",
    visits_mismatch: "Visits do not add up",
    value_mismatch: "Value sums do not add up",
    opponent_cooperates: "The opponent cooperates",
    selection_mismatch: "Selection does not follow its formula",
    value_out_of_range: "A value is out of range",
    returns_not_constant: "The returns do not add up",
    result_varies: "A finished position has several results",
    moves_never_tried: "Some moves are never tried",
    tree_never_deepens: "The tree never deepens",
    stale_root: "The reused root is stale",
    final_move_unsupported: "The figures do not support the final move",
    illegal_move: "A move is not legal",
    play_after_end: "Play goes on after the end",
    result_mismatch: "A result is not that of the rules",
    rollout_mismatch: "Rollout results do not fit their leaves",
  } as Record<string, string>,
  showIteration: (iteration: number) => `Show iteration ${whole(iteration)}`,
  traceNote:
    "The tree shows what the trace's paths and returns add up to. Back up sets the program's own figures beside them.",
  finishedTreeNote: "This is a finished tree, so it has no iterations to step through.",
  tracePicks: (move: string) => `The program goes on to ${move}.`,
  traceOutscored: (move: string) => ` By the formula shown, ${move} scores higher.`,
  traceDraws: (outcome: string) => `Chance draws ${outcome}.`,
  traceStops: "The program's path leaves the tree at the root.",
  traceAdds: (leaf: string, count: number) =>
    `The path reaches ${leaf} for the first time, which adds ${some(count, "node")}.`,
  traceAddsNothing: (leaf: string) => `The path ends at ${leaf}, which is in the tree already.`,
  traceResult: (leaf: string) =>
    `The program evaluated ${leaf}. The trace holds the result, not how it came about.`,
  reported: (visits: string, sum: string) => `the program has visits ${visits}, value sum ${sum}`,
};
