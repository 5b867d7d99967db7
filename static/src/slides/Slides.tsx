/** The screen of an exported file: the page's own tree, board and explanation, and little else. */

import { hasPicture } from "../boards/geometry";
import { LiveBoard } from "../game/LiveBoard";
import { text } from "../locales";
import { gameTitle } from "../locales/names";
import { viewer } from "../state/lab";
import { Announcer } from "../step/Announcer";
import { StepPanel } from "../step/StepPanel";
import { Stepping } from "../transport/Transport";
import { TreePane } from "../tree/TreePane";

export function Slides() {
  const t = text();
  const scene = viewer.scene.value;
  if (!scene) return null;
  const { summary } = scene;
  return (
    <>
      <main class={summary.layout.kind === "prose" ? "prose" : undefined}>
        <TreePane viewer={viewer} scene={scene} />
        <section class="side-panel" aria-label={t.explanation}>
          <StepPanel scene={scene} />
          {hasPicture(summary.layout) && (
            <LiveBoard scene={scene} ranking={viewer.ranking.value ?? scene.best} />
          )}
        </section>
        <Announcer scene={scene} />
      </main>
      <footer class="transport">
        <Stepping scene={scene} />
        <h1>{gameTitle(summary.game, summary.title)}</h1>
        <p class="place">{t.slidePlace(scene.iteration, viewer.first, summary.iterations)}</p>
        <p class="note">{t.slideKeys}</p>
      </footer>
    </>
  );
}
