import { whole } from "../numbers";
import { some } from "./plural";

/** Practice and homework. */
export const exercises = {
  practice: "Practice",
  practiceByHand: "Practice: an iteration by hand",
  practiceIntro: "Do the next iteration by hand. Give each number to two decimals or more.",
  toTheLab: "To the lab",
  exerciseKind: "Kind of exercise",
  exerciseKinds: { uct: "UCT", puct: "PUCT", bellman: "Chance and Bellman backups" },
  exerciseLevel: "Level",
  levelNumber: (level: number) => `Level ${level}`,
  anotherTree: "Another tree",
  notFromOneTo: (most: number) => `It must be a whole number from 1 to ${most}.`,
  briefPlayer: (number: number) => `P${number}`,
  endingOutcome: (name: string) => `${name} (end)`,
  exerciseRules: {
    turns: "Player 1 (P1) moves at the root, and the players take turns. ",
    wins: "Each node shows its visits n, and how many of them were wins, W, ",
    sums: "Each node shows its visits n, and the sum W of its values, ",
    forMover: "for the player who moved into it.",
    forFirst: "always for Player 1.",
    symbols: {
      uct: "Q is the share of wins for the player who chooses, and N is the parent's visits.",
      puct: "Q is the mean value for the player who chooses, or 0 without visits. P is the prior on the edge, and N is the parent's visits.",
      bellman: "Q is the child's value, and N is the parent's visits.",
    },
    untried: (moves: string[]) =>
      `Every node below the root has ${moves.length} moves, named as A's are: ${moves.join(", ")}. Those that are not drawn are untried. Selection stops at a node with an untried move, and adds the first one.`,
    won: (player: string) => `${player} wins its rollout.`,
    leaf: "Selection goes down until it comes to a node with no visits. That leaf is evaluated, and gets its children.",
    evaluated: (value: string) =>
      `Its value is ${value} for the player who is to move there, and the opposite for the other.`,
    alone: (discount: string) =>
      `There is one player, and the discount is γ = ${discount}. Each node shows its visits n and its value Q. After a move at the root, chance draws an outcome with the probability p. An edge pays the reward r.`,
    drawn: (place: number) =>
      `This time chance draws the ${place === 1 ? "first" : "second"} outcome. Selection stops there, and adds its untried move, which is dashed.`,
    recomputed:
      "The new node's Q is r + γ·V. An outcome's is r + γ times the best Q of its tried moves. A chance node's is the mean of its outcomes' Q, weighted by p. The root's is the best Q of its moves.",
  },
  partTitles: {
    select: (node: string) => `Select at ${node}`,
    expand: "Expand",
    backup: "Back up",
    switching_c: "Another c",
  },
  parentHas: (visits: number) => `N = ${visits}`,
  questionLabels: {
    score: (node: string) => `Score of ${node}`,
    choice: (node: string) => `Which child is taken at ${node}?`,
    new_node: (_: string) => "Which node is added?",
    visits: (node: string) => `New n of ${node}`,
    value_sum: (node: string) => `New W of ${node}`,
    value: (node: string) => `New Q of ${node}`,
    switching_c: (_: string) =>
      "If c were lowered, at what c would the choice at the root first change?",
  },
  switchingHint: "Use the figures from before the backup, and find where two scores are equal.",
  giveAnswer: "This needs an answer.",
  followsSlip: "It does follow from your earlier figure, so mend that first.",
  showAnswers: "Show the answers",
  iterationByHandDone: "That is one whole iteration.",
  watchEngine: "Watch the engine do it",
  anotherExercise: "Another exercise",

  // A student's homework
  homework: "Homework",
  homeworkLinkCut: "This homework link is not whole. Copy all of it, or ask for it again.",
  homeworkIntro: (count: number) =>
    `This homework has ${some(count, "exercise")}. In each, you do one iteration of a tree search by hand. Your trees depend on what you type here, so type it as your teacher has asked. Give each number to two decimals or more.`,
  yourName: "Your name or student number",
  beginHomework: "Begin",
  resumeHint: "If you began on another device, download your hand-in there and open it here.",
  openHandIn: "Open a hand-in…",
  resumedFrom: (student: string) =>
    `The answers in ${student}'s hand-in are filled in, wherever this browser had none.`,
  noHandIn: "That file is no hand-in.",
  notYou: "Change the name",
  exercisesOfHomework: "Exercises",
  moreAfterChoice: "More questions follow once you have chosen.",
  standingOf: (number: number, isWhole: boolean) =>
    `Exercise ${number}: ${isWhole ? "answered" : "not all answered"}`,
  nextExercise: "Next exercise",
  downloadHandIn: "Download the hand-in",
  answersKept:
    "This browser keeps your answers, so you can stop and go on later. Nothing is sent to your teacher: download the hand-in, and give that in.",
  answersUnkept:
    "This browser cannot keep your answers. Download the hand-in before you close this tab.",

  // The teacher's side
  setHomework: "Set homework",
  homeworkTitle: "Title",
  exerciseCount: (count: number) => some(count, "exercise"),
  studentsLink: "The students' link",
  copyStudentsLink: "Copy the students' link",
  downloadHomework: "Download the homework file",
  tryHomework: "Try it as a student",
  homeworkCaveat:
    "Each student gets trees of their own. Keep the homework file for marking; changing the kinds, the level or the number makes other homework. A student can have the lab work the answers out, so this suits practice and low stakes.",
  linkIsLocal:
    "This link works only on this computer. Set the homework on a site or a server that your students can reach.",
  onPaper: "On paper",
  classList: "The students' names or numbers, one on each line",
  makeSheets: "Make the sheets and the key",
  paperIntro:
    "In each exercise, do the next iteration by hand. Give each number to two decimals or more. You may not need every row.",
  exerciseNumber: (number: number, kind: string) => `${number}. ${kind}`,
  selectColumns: ["Select at", "Its children's scores", "Taken"],
  newW: "New W",
  newQ: "New Q",
  keyTitle: (title: string) => `Key: ${title}`,
  markHomework: "Mark hand-ins",
  dropHandIns:
    "Drop the homework file and the hand-ins here: files, a folder, or a course site's zip file.",
  chooseFiles: "Choose files…",
  markingNow: "Marking…",
  markedSummary: (students: number, mean: string, most: number) =>
    `Marked ${some(students, "hand-in")}. The mean is ${mean} out of ${most}.`,
  noneMarked: "No hand-in has been marked yet.",
  homeworkGuessed:
    "There was no homework file among them, so they were marked as the homework that most of them name.",
  downloadCsv: "Download the marks (CSV)",
  clearMarks: "Start again",
  notMarked: (count: number) => `Not marked (${whole(count)})`,
  commonestMistakes: "The commonest mistakes",
  studentCount: (count: number) => `${some(count, "student")}:`,
  marksOfClass: "The class's marks",
  marksColumns: ["Student", "Mark", "By exercise", "Unanswered"],
};
