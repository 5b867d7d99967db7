/** The right-hand column. */

import { Charts } from "../analysis/Charts";
import { Rounds } from "../analysis/Rounds";
import { TruthPanel } from "../analysis/TruthPanel";
import { WhyNot } from "../analysis/WhyNot";
import { showRemedy } from "../classroom/compare";
import { text } from "../locales";
import { isGiven } from "../locales/values";
import { enginesScene } from "../state/hindsight";
import { TABS, tab } from "../state/lab";
import type { Scene } from "../state/scenes";
import { StepPanel } from "../step/StepPanel";
import { named, Segments } from "../ui/controls";

const Truth = ({ scene }: { scene: Scene }) => <TruthPanel scene={scene} onCompare={showRemedy} />;
const PANELS = { step: StepPanel, rounds: Rounds, charts: Charts, why: WhyNot, truth: Truth };

export function SidePanel({ scene }: { scene: Scene }) {
  const t = text();
  const { trace, iterations } = scene.summary;
  const isSearched = iterations > 0 || scene.tree.total_nodes > 1;
  const offered = {
    step: true,
    rounds: (enginesScene.value ?? scene).best.halving !== undefined,
    charts: iterations > 0,
    why: isSearched,
    truth: (!trace || trace.is_replayed) && !isGiven(scene.summary) && !scene.summary.costly,
  };
  const tabs = TABS.filter((name) => offered[name]);
  const current = tabs.includes(tab.value) ? tab.value : "step";
  const Panel = PANELS[current];
  return (
    <section class="side-panel" aria-label={t.explanation}>
      <Segments
        label={t.explanation}
        value={current}
        options={named(tabs, t.tabs)}
        onChange={(chosen) => {
          tab.value = chosen;
        }}
      />
      <Panel scene={((current === "why" || current === "rounds") && enginesScene.value) || scene} />
    </section>
  );
}
