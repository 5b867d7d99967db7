/** The moment on screen as a printed exercise, with its answers on a page of their own. */

import { get } from "../api/client";
import type { Candidate, Choice, ScoreTable, StepRecord, Summary } from "../api/types";
import { text } from "../locales";
import { gameTitle, moveName, playerName } from "../locales/names";
import { exact, fixed, short } from "../locales/numbers";
import { isRecomputed } from "../locales/values";
import { followed, type Worksheet as Sheet, showWorksheet } from "../state/activity";
import { isScored, nodesAt } from "../state/figures";
import { frameAt } from "../state/frames";
import { type ShownNode, withHolders } from "../state/holders";
import { canGoOn, viewer } from "../state/lab";
import { loadScene } from "../state/loading";
import { END, runStep } from "../state/player";
import { PLAIN, type Scene } from "../state/scenes";
import { notice } from "../state/status";
import { perform } from "../state/tasks";
import { GIVEN_DECIMALS, Givens } from "../step/Givens";
import { narrate, nodeName, outcomesOn } from "../step/narration";
import { Backpropagation } from "../step/PhaseDetails";
import { Recomputation } from "../step/Recomputation";
import { edgeChip } from "../tree/drawing/chance";
import { Drawing } from "../tree/drawing/Drawing";
import type { Chip } from "../tree/drawing/Stubs";
import { packedTo } from "../tree/layout/packed";
import { boundsOf } from "../tree/layout/shapes";
import { cardHeight, cardWidths } from "../tree/layout/sizes";
import { arrangeTidily } from "../tree/layout/tidy";
import { HeaderRow } from "../ui/controls";
import { SymbolicFormula, WorkedFormula } from "../ui/Formula";
import { decimalsOf, ScoreTables } from "./ScoreTables";

/** Children per level that fit across a sheet of paper. */
const WIDTH = 11;
const LETTER_WIDTH = 6.5;

/** The highest scores, among them the winner's, in board order. */
function contenders({ candidates, chosen }: Choice): Candidate[] {
  const rank = ({ action, score }: Candidate) => (action === chosen ? 1e300 : (score ?? 1e299));
  return candidates
    .toSorted((a, b) => rank(b) - rank(a))
    .slice(0, WIDTH - 2)
    .sort((a, b) => a.action - b.action);
}

export async function loadWorksheet(iteration: number): Promise<Sheet> {
  const [{ summary }, route] = [viewer, `${viewer.base}/steps/${iteration}`];
  const [step, { tables }] = await Promise.all([
    get<StepRecord>(route, { ply: summary.ply }),
    get<{ tables: ScoreTable[] }>(`${route}/tables`, { ply: summary.ply }),
  ]);
  const pinned = step.selection.choices.flatMap(contenders).map(({ node }) => node);
  const place = { summary, searchKey: 0, iteration };
  // A few other lines are drawn too, so that the shape of the tree does not give the path away.
  const scene = await loadScene(place, { ...PLAIN, detail: "sheet", pinned }, null, step);
  return { scene: withHolders(scene, null), tables };
}

export function makeWorksheet(): void {
  void perform(async () => {
    if (viewer.summary.figures.some(({ symbol }) => symbol && symbol !== "Q")) {
      notice.value = { text: (t) => t.notOnPaper, isError: true };
      return;
    }
    const here = viewer.wanted.value;
    const iteration = viewer.frame.value ? here : here + 1;
    if (iteration > viewer.summary.iterations) {
      if (!canGoOn(viewer.summary)) {
        notice.value = { text: (t) => t.noNextIteration, isError: true };
        return;
      }
      await runStep({ iteration: here });
    }
    showWorksheet(await loadWorksheet(iteration));
  });
}

/** Each move's AMAF mean, after any reward that its edge shows. */
function amafChips(nodes: ShownNode[]): Map<number, Chip> {
  const chips = new Map<number, Chip>();
  for (const node of nodes) {
    if (typeof node.amaf_mean !== "number") continue;
    const words = `${edgeChip(node)?.words[0] ?? ""} A ${fixed(node.amaf_mean, 3)}`.trim();
    chips.set(node.id, { kind: "score", words: [words, words] });
  }
  return chips;
}

/** How the figures in the tables make a score. */
function Symbols({ scene: { summary }, step, tables }: Sheet & { step: StepRecord }) {
  const t = text();
  const { c, graph, first_play, rave, solver } = summary.search;
  const hasInfinite = tables.some(
    ({ player, rows }) => player !== null && rows.some(({ score }) => score === null),
  );
  const sentences = [
    t.exerciseSymbols,
    hasInfinite && t.exerciseInfinite,
    solver && t.exerciseProven,
    t.exerciseTies,
    graph && t.exerciseGraph,
    step.batch && t.exerciseVirtual(exact(step.batch.loss)),
    first_play !== null && t.exerciseFirstPlay(exact(first_play)),
    rave && `${t.raveBlend(exact(rave.k ?? 0))} ${t.exerciseAmaf}`,
  ];
  return (
    <p>
      {t.score} = <SymbolicFormula formula={summary.formula} />, c ={" "}
      {short(c, Math.max(3, decimalsOf({ summary, tables })))}.{" "}
      {sentences.filter(Boolean).join(" ")}
    </p>
  );
}

/** Wide enough for the moves' names, within reason. The tables have them whole in any case. */
function sheetCardWidth(summary: Summary, nodes: ShownNode[]): number {
  const { usual } = cardWidths(summary);
  const longest = Math.max(...nodes.map(({ label }) => moveName(label ?? "").length));
  return Math.max(usual, Math.min(2 * usual, LETTER_WIDTH * (longest + 1)));
}

/** Its figures give the path away, so it has a page of its own. */
function ValueExercise({ scene, step }: { scene: Scene; step: StepRecord }) {
  const t = text();
  return (
    <article>
      <h1>{t.backupTitle(step.iteration)}</h1>
      <p>{t.exerciseRecompute}</p>
      <ol class="levels-up">
        {step.backpropagation.updates.map(({ node }, index) => (
          <li key={node}>
            <Givens scene={scene} step={step} index={index} isChained />
            <p>
              {t.newVisits} ______ {t.newValue} ________
            </p>
          </li>
        ))}
      </ol>
    </article>
  );
}

function Exercise({ scene, step, tables }: Sheet & { step: StepRecord }) {
  const t = text();
  const { summary } = scene;
  const nodes = nodesAt(scene, frameAt(step, "select", 0));
  const width = sheetCardWidth(summary, nodes);
  const style = {
    face: "tall",
    width,
    height: cardHeight(summary, "tall", width),
    gap: 36,
  } as const;
  const arranged = arrangeTidily(nodes, {
    ...style,
    spread: packedTo(WIDTH * width),
  });
  const { left, right, top, bottom } = boundsOf(arranged);
  const returns = step.simulation.returns.map(
    (value, player) =>
      `${playerName(player, summary)} ${value > 0 ? "+" : ""}${short(value, GIVEN_DECIMALS)}`,
  );
  const outcomes = outcomesOn(scene);
  const drawn = scene.path
    .filter((node) => !outcomes.includes(node) && node.created === step.iteration)
    .map(({ id }) => nodeName(scene, id));
  const convention = summary.given ? (summary.params.viewpoint as "mover") : "game";
  const hasSums = !isRecomputed(summary);
  const { has_rewards, discount } = summary.values;
  return (
    <article>
      <h1>{t.exerciseTitle(gameTitle(summary.game, summary.title), step.iteration)}</h1>
      <p>
        {(hasSums ? t.exerciseIntro : t.exerciseValues)(
          playerName(summary.position.to_play ?? 0, summary),
          t.exerciseHolders[convention],
        )}
      </p>
      <svg
        class="sheet-tree"
        role="img"
        aria-label={t.views.tree}
        viewBox={`${left - 2} ${top - 2} ${right - left + 4} ${bottom - top + 4}`}
        width={(right - left) * 1.1}
      >
        <Drawing
          game={summary}
          nodes={nodes}
          arranged={arranged}
          zoom="boards"
          classOf={() => ""}
          chips={amafChips(nodes)}
          isExercise
        />
      </svg>
      <Symbols scene={scene} step={step} tables={tables} />
      <ScoreTables summary={summary} tables={tables} />
      <ol>
        <li>
          {t.exerciseSelect}{" "}
          {outcomes.length > 0 && t.exerciseDraws(outcomes.map(({ label }) => label).join(", "))}
        </li>
        <li>
          {t.exerciseExpand[summary.search.expansion]}{" "}
          {summary.given && summary.search.expansion === "one" && t.exerciseUnvisited}{" "}
          {drawn.length > 0 && t.exerciseDrawn(drawn.join(", "))}
        </li>
        <li>{t.exerciseSimulate(returns.join(", "))}</li>
        <li>
          {hasSums ? t.exerciseBackup : t.exerciseTurnOver}{" "}
          {hasSums &&
            has_rewards &&
            t.exerciseRewards(
              exact(discount),
              short(scene.path.at(-1)?.reward ?? 0, GIVEN_DECIMALS),
            )}
        </li>
      </ol>
      <table class="blank" hidden={!hasSums}>
        <HeaderRow names={[t.node, t.viewpoint, t.newVisits, t.newValueSum]} />
        <tbody>
          {Array.from(
            { length: Math.max(5, step.backpropagation.updates.length + 1) },
            (_, row) => (
              <tr key={row}>
                <td />
                <td />
                <td />
                <td />
              </tr>
            ),
          )}
        </tbody>
      </table>
    </article>
  );
}

function Answers({ scene, step }: { scene: Scene; step: StepRecord }) {
  const t = text();
  const { choices } = step.selection;
  const backup = { scene, step, frame: frameAt(step, "backup", END) };
  return (
    <article>
      <h1>{t.answersTitle(step.iteration)}</h1>
      <h2>{t.phases.select}</h2>
      {!choices.length && <p>{narrate(scene, frameAt(step, "select", 0))}</p>}
      {choices.map((choice, index) => (
        <section key={choice.node}>
          <p>{narrate(scene, frameAt(step, "select", index))}</p>
          <ul>
            {(isScored(scene.summary, choice) ? contenders(choice) : []).map((child) => (
              <li key={child.action} class={child.action === choice.chosen ? "chosen" : undefined}>
                <b>{moveName(child.label)}</b>{" "}
                <WorkedFormula summary={scene.summary} choice={choice} child={child} />
              </li>
            ))}
          </ul>
        </section>
      ))}
      <h2>{t.phases.expand}</h2>
      <p>{narrate(scene, frameAt(step, "expand", 0))}</p>
      <h2>{t.phases.simulate}</h2>
      <p>{narrate(scene, frameAt(step, "simulate", END))}</p>
      <h2>{t.phases.backup}</h2>
      {isRecomputed(scene.summary) ? (
        <Recomputation {...backup} isWhole />
      ) : (
        <Backpropagation {...backup} />
      )}
    </article>
  );
}

/** A follower gets the exercise without its answers, for as long as the teacher shows it. */
export function Worksheet({ scene, tables }: Sheet) {
  const t = text();
  if (!scene.step) return null;
  return (
    <main class="worksheet">
      <p class="buttons">
        <button type="button" class="primary" onClick={() => print()}>
          {t.print}
        </button>
        <button type="button" hidden={followed.value !== null} onClick={() => showWorksheet(null)}>
          {t.close}
        </button>
      </p>
      <Exercise scene={scene} step={scene.step} tables={tables} />
      {isRecomputed(scene.summary) && <ValueExercise scene={scene} step={scene.step} />}
      {!followed.value && <Answers scene={scene} step={scene.step} />}
    </main>
  );
}
