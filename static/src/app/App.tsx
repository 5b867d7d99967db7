/** The page's one screen. */

import { useEffect } from "preact/hooks";
import { AskDialog } from "../classroom/AskDialog";
import { twin } from "../classroom/compare";
import { FollowDialog, FollowerStrip } from "../classroom/FollowLink";
import { CompareDialog, SideBySide } from "../classroom/SideBySide";
import { Worksheet, worksheet } from "../classroom/Worksheet";
import { GamePanel } from "../game/GamePanel";
import { LessonBar } from "../lessons/LessonBar";
import { text } from "../locales";
import { SettingsDialog } from "../settings/SettingsDialog";
import { dialog, viewer } from "../state/lab";
import { playing } from "../state/player";
import { progress } from "../state/runs";
import { tasks } from "../state/tasks";
import type { Scene } from "../state/viewer";
import { narrate } from "../step/narration";
import { Transport } from "../transport/Transport";
import { TreePane } from "../tree/TreePane";
import { addressIsBehind } from "./address";
import { Header } from "./Header";
import { HelpDialog, listenForShortcuts } from "./HelpDialog";
import { Notices } from "./Notices";
import { RecentDialog } from "./RecentDialog";
import { SidePanel } from "./SidePanel";

const DIALOGS = {
  settings: SettingsDialog,
  help: HelpDialog,
  recent: RecentDialog,
  compare: CompareDialog,
  follow: FollowDialog,
  ask: AskDialog,
};

/** Screen readers hear each step, but not the flood of autoplay or a long run. */
function Announcer({ scene }: { scene: Scene }) {
  return (
    <p
      class="announcer"
      aria-live={playing.value || progress.value ? "off" : "polite"}
      data-busy={tasks.value > 0 || viewer.isLoading.value}
      data-address={addressIsBehind.value ? "behind" : "current"}
    >
      {narrate(scene, viewer.frame.value)}
    </p>
  );
}

function Screen({ scene }: { scene: Scene }) {
  useEffect(listenForShortcuts, []);
  const Dialog = dialog.value && DIALOGS[dialog.value];
  return (
    <>
      <Header summary={scene.summary} />
      <FollowerStrip summary={scene.summary} />
      <main class={scene.summary.layout.kind === "prose" ? "prose" : undefined}>
        {twin.value ? (
          <SideBySide second={twin.value} />
        ) : (
          <>
            <GamePanel scene={scene} />
            <div class="middle">
              <LessonBar />
              <TreePane viewer={viewer} scene={scene} />
            </div>
            <SidePanel scene={scene} />
          </>
        )}
        <Announcer scene={scene} />
      </main>
      <Transport scene={scene} />
      {Dialog && <Dialog summary={scene.summary} />}
    </>
  );
}

export function App() {
  const scene = viewer.scene.value;
  return (
    <>
      {worksheet.value ? (
        <Worksheet scene={worksheet.value} />
      ) : scene ? (
        <Screen scene={scene} />
      ) : (
        <main class="starting">
          <h1>MCTS Lab</h1>
          <p>{text().starting}</p>
        </main>
      )}
      <Notices />
    </>
  );
}
