/** Why selection chose what it chose, one tree level at a time. */

import { Fragment } from "preact";
import { useState } from "preact/hooks";
import type { Candidate, Choice, StepRecord } from "../api/types";
import { Terms } from "../glossary/Terms";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { estimateName, moveName, playerName, rowName } from "../locales/names";
import { compact, fixed, percent, whole } from "../locales/numbers";
import { usesPriors, valueBounds, valueText } from "../locales/values";
import { isScored } from "../state/figures";
import type { Frame } from "../state/frames";
import { forTheOther, holderOf, viewpointOf } from "../state/holders";
import { firstChoice } from "../state/runs";
import type { Scene } from "../state/scenes";
import { HeaderRow, Scroll } from "../ui/controls";
import { formulaOf, SymbolicFormula, scoreText, WorkedFormula } from "../ui/Formula";
import { useRowInView } from "../ui/useRowInView";
import { Levels } from "./Levels";
import { RuleFigures } from "./RuleFigures";

/** Up to this many children are listed in board order; more are ranked by score. */
const BOARD_ORDER = 9;
const MOST_LISTED = 40;

/** Whether the children's cards show another player's values than the chooser's. */
function isTurned(scene: Scene, choice: Choice): boolean {
  const child = scene.path.find(({ parent }) => parent === choice.node);
  return child !== undefined && holderOf(scene, child) !== viewpointOf(scene, child);
}

/** The choice that "Skip to the first real choice" has landed on. */
function isFirstChoice({ searchKey, iteration }: Scene, { node }: Choice): boolean {
  const landed = firstChoice.value;
  return landed?.searchKey === searchKey && landed.iteration === iteration && node === 0;
}

function rowClass({ action, is_passed_over }: Candidate, choice: Choice): string | undefined {
  if (is_passed_over) return "passed-over";
  return action === choice.chosen ? "chosen" : undefined;
}

function Scores({ scene, choice }: { scene: Scene; choice: Choice }) {
  const t = text();
  const [picked, setPicked] = useState<{ choice: Choice; action: number } | null>(null);
  const [wholeList, setWholeList] = useState<Choice | null>(null);
  const action = picked?.choice === choice ? picked.action : choice.chosen;
  const worked = choice.candidates.find((each) => each.action === action);
  const rank = ({ action, score, is_passed_over }: Candidate) => {
    if (is_passed_over) return -Number.MAX_VALUE / 2;
    return action === choice.chosen ? Number.MAX_VALUE : (score ?? Number.MAX_VALUE / 2);
  };
  const rows =
    choice.candidates.length > BOARD_ORDER
      ? choice.candidates.toSorted((a, b) => rank(b) - rank(a))
      : choice.candidates;
  const listed = wholeList === choice ? rows : rows.slice(0, MOST_LISTED);
  // Bars start at the lowest value, so that a negative value still has a length.
  const floor = Math.min(valueBounds(scene.summary)[0], ...rows.map((each) => each.exploit));
  const ends = rows.map((each) => Math.max(each.exploit, each.score ?? each.exploit));
  const finite = Math.max(...ends, floor + 0.01) - floor;
  const span = rows.some((each) => each.score === null) ? 1.3 * finite : finite;
  const largest = Math.max(...rows.map((each) => Math.abs(each.exploit) + (each.explore ?? 0)));
  const part = (value: number) => fixed(value, largest < 10 ? 2 : largest < 100 ? 1 : 0);
  const scored = isScored(scene.summary, choice);
  const chosenRow = useRowInView(choice);
  return (
    <>
      <div class="formula" hidden={!scored}>
        <SymbolicFormula formula={formulaOf(scene.summary, choice)} />
        {worked && (
          <p>
            <b>{clip(moveName(worked.label), 6)}</b>{" "}
            <WorkedFormula summary={scene.summary} choice={choice} child={worked} />
          </p>
        )}
        {isFirstChoice(scene, choice) && (
          <p class="note">
            <Terms>{t.symbols(estimateName(scene.summary).word, usesPriors(scene.summary))}</Terms>
          </p>
        )}
        {choice.explained && <p class="note">{t.fromServer(choice.explained.note)}</p>}
        {isTurned(scene, choice) && (
          <p class="note">{t.qForChooser(playerName(choice.player, scene.summary))}</p>
        )}
        {scene.summary.search.graph && choice.node > 0 && (
          <p class="note">{t.positionCount(whole(choice.visits))}</p>
        )}
      </div>
      <Scroll label={t.scores}>
        <table class="scores">
          <thead>
            <tr>
              <th scope="col">{t.move}</th>
              <th scope="col">
                <Terms>n</Terms>
              </th>
              <th scope="col" class="key" title={t.barsFrom(fixed(floor, 0))}>
                {scored ? (
                  <>
                    <span class="exploit">
                      <Terms>{t.exploit}</Terms>
                    </span>{" "}
                    +{" "}
                    <span class="explore">
                      <Terms>{t.explore}</Terms>
                    </span>
                  </>
                ) : (
                  t.mean
                )}
              </th>
              <th scope="col">
                <Terms>{scored ? t.score : t.mean}</Terms>
              </th>
            </tr>
          </thead>
          <tbody>
            {listed.map((each) => (
              <Fragment key={each.action}>
                <tr
                  ref={each.action === choice.chosen ? chosenRow : undefined}
                  class={rowClass(each, choice)}
                  data-action={each.action}
                >
                  <th scope="row">
                    <button
                      type="button"
                      class="link"
                      title={t.showNumbers}
                      onClick={() => setPicked({ choice, action: each.action })}
                    >
                      {rowName(each.label, scene.summary)}
                    </button>
                  </th>
                  <td class={each.virtual_visits ? "virtual" : undefined}>
                    {compact(each.visits - each.virtual_visits)}
                    {each.virtual_visits > 0 && `+${each.virtual_visits}`}
                  </td>
                  <td class="bars">
                    <span>
                      <i
                        class="exploit"
                        style={{ width: `${(100 * (each.exploit - floor)) / span}%` }}
                      />
                      <i
                        class="explore"
                        style={
                          each.explore === null
                            ? { flex: 1 }
                            : { width: `${(100 * Math.max(0, each.explore)) / span}%` }
                        }
                      />
                    </span>
                    <small hidden={!scored}>
                      {part(each.exploit)} +{" "}
                      {each.proven ? t.proven : each.explore === null ? "∞" : part(each.explore)}
                    </small>
                  </td>
                  <td>{each.is_passed_over ? t.notItsTurn : scoreText(each.score, choice)}</td>
                </tr>
                <RuleFigures child={each} summary={scene.summary} />
              </Fragment>
            ))}
          </tbody>
        </table>
        {listed.length < rows.length && (
          <button type="button" class="link" onClick={() => setWholeList(choice)}>
            {t.showAll(rows.length)}
          </button>
        )}
      </Scroll>
    </>
  );
}

function Outcomes({ scene, choice }: { scene: Scene; choice: Choice }) {
  const t = text();
  const { summary } = scene;
  const isOthers = summary.given && isTurned(scene, choice);
  const drawnRow = useRowInView(choice);
  const isSampled = summary.traits.samples_outcomes;
  return (
    <Scroll label={t.outcomes}>
      <p class="note">{isSampled ? t.sampledNote : t.drawnNote}</p>
      <table class="outcomes">
        <HeaderRow
          names={[
            t.outcome,
            !isSampled && t.probability,
            isSampled ? t.timesDrawn : "n",
            estimateName(summary).title,
          ]}
        />
        <tbody>
          {choice.candidates.map(({ action, label, prior, visits, value }) => (
            <tr
              key={action}
              ref={action === choice.chosen ? drawnRow : undefined}
              class={action === choice.chosen ? "chosen" : undefined}
            >
              <th scope="row">{clip(label, 20)}</th>
              {!isSampled && <td>{prior === null ? "–" : percent(prior)}</td>}
              <td>{isSampled ? t.timesOf(visits, choice.visits) : compact(visits)}</td>
              <td>{valueText(isOthers ? forTheOther(value, summary) : value, summary)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Scroll>
  );
}

export function Selection({
  scene,
  step,
  frame,
}: {
  scene: Scene;
  step: StepRecord;
  frame: Frame;
}) {
  const t = text();
  const choice = step.selection.choices[frame.index];
  if (!choice && scene.summary.trace) return null;
  if (!choice) {
    return (
      <div class="formula">
        <SymbolicFormula formula={scene.summary.formula} />
        <p class="note">
          <Terms>{t.formulaLater(estimateName(scene.summary).word)}</Terms>
        </p>
      </div>
    );
  }
  return (
    <>
      <Levels scene={scene} step={step} frame={frame} />
      {choice.is_chance ? (
        <Outcomes scene={scene} choice={choice} />
      ) : choice.is_untried ? (
        <p class="note">{t.untriedNote}</p>
      ) : (
        <Scores scene={scene} choice={choice} />
      )}
    </>
  );
}
