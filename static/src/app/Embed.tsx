/** The screen for a frame in another site's page: the board, the tree, the sentence and Next. */

import { useEffect, useState } from "preact/hooks";
import type { Summary } from "../api/types";
import { LiveBoard } from "../game/LiveBoard";
import { Terms } from "../glossary/Terms";
import { LessonBar } from "../lessons/LessonBar";
import { describe, momentFields } from "../links/describing";
import { isAsOpened, opened } from "../links/opening";
import { text } from "../locales";
import { lesson } from "../state/activity";
import { viewer } from "../state/lab";
import { progress } from "../state/runs";
import type { Scene } from "../state/scenes";
import { tasks } from "../state/tasks";
import { Announcer } from "../step/Announcer";
import { narrate } from "../step/narration";
import { TIME_KEYS } from "../transport/keys";
import { RunProgress } from "../transport/RunControls";
import { BackAndNext } from "../transport/Transport";
import { TreePane } from "../tree/TreePane";
import { addressWith, readFields } from "../ui/fragment";
import { onKeys } from "../ui/keys";
import { reopenLink } from "./address";
import { addressIsBehind } from "./history";
import { UnfinishedStrip } from "./UnfinishedStrip";

/** The other keys of the full page would scroll the host's. */
const KEYS = Object.entries(TIME_KEYS).filter(([key]) => key.startsWith("Arrow"));

/** The keys of a link to this search; null until they are known. */
function useLinkFields(summary: Summary): Record<string, unknown> | null {
  const subject = `${summary.view_id} ${summary.ply} ${summary.revision}`;
  const [known, setKnown] = useState<{ subject: string; fields: Record<string, unknown> }>();
  const isWanted = !summary.trace && !tasks.value && known?.subject !== subject;
  useEffect(() => {
    if (!isWanted) return;
    // Until there is a link, the view's address stands in for it.
    describe(summary).then(
      ({ fields }) => setKnown({ subject, fields }),
      () => {},
    );
  }, [isWanted, subject]);
  return known?.subject === subject ? known.fields : null;
}

/** The keys that show the same on the full page. `known` are those of a link to this search. */
function fullPageFields({ summary, iteration }: Scene, known: Record<string, unknown> | null) {
  if (lesson.value) return { lesson: lesson.value.content.name, step: lesson.value.index + 1 };
  if (opened.value?.halt && isAsOpened(summary))
    return { ...Object.fromEntries(readFields(opened.value.made.hash)), embed: undefined };
  const { at, ...frame } = momentFields(summary, iteration, viewer.frame.value);
  if (known) return { ...known, at, ...frame };
  return { v: summary.view_id, move: summary.ply, iteration: at, ...frame };
}

function FullPageLink({ scene }: { scene: Scene }) {
  const address = addressWith(fullPageFields(scene, useLinkFields(scene.summary)));
  return (
    <a href={address} target="_blank" rel="noreferrer">
      {text().openFullPage}
    </a>
  );
}

export function Embed({ scene }: { scene: Scene }) {
  const t = text();
  useEffect(() => onKeys(Object.fromEntries(KEYS)), []);
  const { summary, iteration } = scene;
  const frame = viewer.frame.value;
  // Between iterations, the full page's sentence points to controls that are not here.
  const isBetween = scene.step && !frame;
  const sentence = isBetween ? t.embedBetween(iteration) : narrate(scene, frame);
  return (
    <main class={`embed ${summary.layout.kind === "prose" ? "prose" : ""}`}>
      <div class="embed-top">
        <UnfinishedStrip summary={summary} />
        <LessonBar />
      </div>
      {(summary.trace?.is_replayed ?? true) && !summary.given && (
        <section class="embed-board" aria-label={t.game}>
          <LiveBoard scene={scene} ranking={viewer.ranking.value ?? scene.best} />
        </section>
      )}
      <TreePane viewer={viewer} scene={scene} />
      <p class={`narration ${frame?.phase ?? ""}`}>
        <Terms>{sentence}</Terms>
      </p>
      <footer class="transport">
        {progress.value ? (
          <RunProgress {...progress.value} />
        ) : (
          <>
            <div class="stepping">
              <BackAndNext scene={scene} />
            </div>
            {summary.iterations > 0 && (
              <span class="note">{t.embedPlace(iteration, summary.iterations)}</span>
            )}
          </>
        )}
        <span class="embed-links">
          {opened.value && !isAsOpened(summary) && (
            <button type="button" class="link" onClick={() => reopenLink(false)}>
              {t.startAgain}
            </button>
          )}
          <FullPageLink scene={scene} />
        </span>
      </footer>
      <Announcer scene={scene} data-address={addressIsBehind.value ? "behind" : "current"} />
    </main>
  );
}
