/** The page's one screen. */

import { computed } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Summary } from "../api/types";
import { AskDialog } from "../classroom/AskDialog";
import { FollowDialog, FollowerStrip } from "../classroom/FollowLink";
import { CompareDialog, SideBySide } from "../classroom/SideBySide";
import { Worksheet } from "../classroom/Worksheet";
import { CodeDialog, VersionMatch } from "../code/CodeDialog";
import { desk } from "../exercises/desk";
import { GamePanel, hasBoardColumn } from "../game/GamePanel";
import { LessonBar } from "../lessons/LessonBar";
import { EmbedDialog, LinkDialog } from "../links/LinkDialog";
import { text } from "../locales";
import { PositionDialog } from "../positions/PositionDialog";
import { SettingsDialog } from "../settings/SettingsDialog";
import { standIn } from "../site/early";
import { SlidesDialog } from "../slides/SlidesDialog";
import { lesson, owner, twin, worksheet } from "../state/activity";
import { enginesScene, hindsight, isRecalling } from "../state/hindsight";
import { dialog, viewer } from "../state/lab";
import type { Scene } from "../state/scenes";
import { notice } from "../state/status";
import { Announcer } from "../step/Announcer";
import { Transport } from "../transport/Transport";
import { TreePane } from "../tree/TreePane";
import { isEmbedded } from "../ui/screen";
import { Desk } from "./Desk";
import { Embed } from "./Embed";
import { GamesDialog } from "./GamesDialog";
import { GlossaryDialog } from "./GlossaryDialog";
import { Header } from "./Header";
import { HelpDialog, listenForShortcuts } from "./HelpDialog";
import { addressIsBehind, isOpening } from "./history";
import { Notices } from "./Notices";
import { RecentDialog } from "./RecentDialog";
import { SidePanel } from "./SidePanel";
import { UnfinishedStrip } from "./UnfinishedStrip";

const DIALOGS = {
  settings: SettingsDialog,
  position: PositionDialog,
  help: HelpDialog,
  glossary: GlossaryDialog,
  recent: RecentDialog,
  games: GamesDialog,
  compare: CompareDialog,
  follow: FollowDialog,
  ask: AskDialog,
  slides: SlidesDialog,
  link: LinkDialog,
  embed: EmbedDialog,
  code: CodeDialog,
};

const isStepping = computed(() => viewer.frame.value !== null);

function arrangement(summary: Summary): string {
  const hasColumn = hasBoardColumn(summary) && !twin.value;
  const kind = summary.layout.kind === "prose" ? "prose" : hasColumn ? "board-column" : "";
  return isStepping.value ? `${kind} mid-step` : kind;
}

function Screen({ scene }: { scene: Scene }) {
  useEffect(listenForShortcuts, []);
  const engines = enginesScene.value;
  const Dialog = dialog.value && DIALOGS[dialog.value];
  return (
    <>
      <Header summary={scene.summary} />
      <FollowerStrip summary={scene.summary} />
      <UnfinishedStrip summary={scene.summary} />
      <VersionMatch summary={scene.summary} />
      <main class={arrangement(scene.summary)}>
        {twin.value ? (
          <SideBySide second={twin.value} />
        ) : (
          <>
            <GamePanel scene={scene} />
            <div class="middle">
              <LessonBar />
              {engines ? (
                <TreePane key="engine" viewer={hindsight} scene={engines} />
              ) : (
                !isRecalling.value && (
                  <TreePane viewer={viewer} scene={scene} hints={!lesson.value} />
                )
              )}
            </div>
            <SidePanel scene={scene} />
          </>
        )}
        <Announcer scene={scene} data-address={addressIsBehind.value ? "behind" : "current"} />
      </main>
      <Transport scene={scene} />
      {Dialog && <Dialog key={scene.summary.game} summary={scene.summary} />}
    </>
  );
}

export function App() {
  const scene = viewer.scene.value;
  // Back from a screen without a workspace, the last scene is no longer the address's.
  const isAway = isOpening.value && !owner.value && !standIn;
  const Shown = isEmbedded.value ? Embed : Screen;
  return (
    <>
      {desk.value ? (
        <Desk desk={desk.value} />
      ) : worksheet.value ? (
        <Worksheet {...worksheet.value} />
      ) : scene && !isAway ? (
        <Shown scene={scene} />
      ) : (
        <main class="starting">
          <h1>MCTS Lab</h1>
          {!notice.value?.isError && <p>{text().starting}</p>}
        </main>
      )}
      <Notices />
    </>
  );
}
