/** Short names for the records of /api/v1. `npm run check` first makes schema.d.ts from openapi.json. */

import type { components, operations } from "./schema";

type Schemas = components["schemas"];
/** A request may leave settings out, but a reply has them all. */
type WithSettings<Reply> = Omit<Reply, "search"> & { search: Settings };
/** See `parseReply`. */
type Shortened = { full_label?: string };

export type Settings = Required<Schemas["Settings"]>;
export type SettingRules = Omit<Schemas["SettingRules"], "defaults"> & { defaults: Settings[] };
export type Summary = WithSettings<Schemas["WorkspaceReply"]>;
export type Progress = WithSettings<Schemas["ProgressReply"]>;
export type Preset = WithSettings<Schemas["Preset"]>;
export type NewWorkspace = Omit<Partial<Schemas["Create"]>, "search"> & {
  search?: Partial<Settings>;
};
export type Preparing = Schemas["Preparing"];
export type Params = Summary["params"];
export type Phase = NonNullable<Cursor["phase"]>;
export type SearchEvent = operations["views_find"]["parameters"]["query"]["event"];
export type TreeNode = Schemas["Node"] & Shortened;
export type Limit = Schemas["Limit"];
export type Case = Schemas["Case"];
export type Decision = Schemas["Decision"];
export type Lesson = Schemas["LessonReply"];
export type Answer = Schemas["Answer"];
export type BestMove = Schemas["BestMove"];
export type Candidate = Schemas["Candidate"];
export type DeclaredFigure = Schemas["DeclaredFigure"];
export type Round = Schemas["Round"];
export type Cell = Schemas["Cell"] | Schemas["SearchedCell"];
export type Cells = Schemas["Cells"];
export type Choice = Schemas["Choice"];
export type Cursor = Schemas["Cursor"];
export type CursorReply = Schemas["CursorReply"];
export type Difference = Schemas["Difference"];
export type Figures = Schemas["Figures"];
export type Finding = Schemas["Finding"];
export type Found = Schemas["Found"];
export type GameEntry = Schemas["GameEntry"];
export type History = Schemas["History"];
export type Layout = Schemas["Layout"];
export type LessonEntry = Schemas["LessonEntry"];
export type LessonStep = Schemas["LessonStep"];
export type Move = Schemas["Move"];
export type MoveReport = Schemas["MoveReport"];
export type Ownership = Schemas["Ownership"];
export type Preview = Schemas["Preview"];
export type Series = Schemas["Series"];
export type StepReply = Schemas["StepReply"];
export type ServerFacts = Schemas["ServerFacts"];
export type StepRecord = Schemas["StepRecord"];
export type TreeView = Schemas["TreeView"];
export type Truth = Schemas["Truth"];
export type OutlineReading = Schemas["OutlineReading"];
export type TypedNode = Schemas["TypedNode"];
export type Recomputed = Schemas["Recomputed"];
export type Term = Schemas["Term"];
export type Crumb = Schemas["Crumb"] & Shortened;
export type Update = Schemas["Update"];
export type Expression = Schemas["ExpressionRecord"];
export type Control = Schemas["ControlRecord"];
export type Selection = Schemas["SelectionEntry"];
export type Refusal = Schemas["RefusalEntry"];
export type Report = Schemas["Report"];
export type FormulaReading = Schemas["FormulaReading"];
export type Score = Schemas["Score"];
export type OpenedFile = Summary & Pick<Schemas["FileReply"], "titles" | "has_settings">;
export type ScoreTable = Schemas["ScoreTable"];
export type ScoreRow = Schemas["ScoreRow"];
export type Mark = Schemas["Mark"];
export type Task = Schemas["Answered"]["task"];
/** A number, "infinity", or a node's name. */
export type Given = number | string | null;
export type RoomAnswers = Schemas["RoomAnswers"];
export type Exercise = Schemas["Exercise"];
export type ExerciseNode = Schemas["ExerciseNode"];
export type ExerciseQuestion = Schemas["ExerciseQuestion"];
export type Homework = Required<Schemas["Homework"]>;
export type Sheet = Schemas["Sheet"];
export type ClassMarks = Schemas["ClassMarks"];
