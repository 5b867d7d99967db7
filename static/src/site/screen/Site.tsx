/** What the static site adds to the page: the first screen, and how far the engine has loaded. */

import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Summary } from "../../api/types";
import { text } from "../../locales";
import { settingRules, viewer } from "../../state/lab";
import { attempt } from "../../state/status";
import { tasks } from "../../state/tasks";
import { hasStarted, type Obstacle, obstacle, standIn } from "../early";
import { keepForOffline } from "../registration";
import { loading } from "../status";

const MEGABYTE = 1e6;

/** If so, the first screen is not what the visitor asked for. */
const addressNamesSomething = signal(location.hash !== "");

export function startSite(): void {
  addEventListener("hashchange", () => {
    addressNamesSomething.value = location.hash !== "";
  });
  // The screen needs the catalog. Commands queue behind the one that opens the real workspace.
  settingRules.subscribe((rules) => {
    if (rules && standIn && !viewer.isOpen) void attempt(() => viewer.open(standIn as Summary));
  });
  hasStarted.subscribe((has) => has && void keepForOffline());
}

function Progress() {
  const t = text();
  const { stage, bytes, total } = loading.value;
  const isDownloading = stage === "downloading";
  const sentence = !isDownloading
    ? t.startingEngine
    : t.downloadingEngine(total ? [bytes / MEGABYTE, total / MEGABYTE] : null);
  // Nothing measures the start itself, so the bar then has no value.
  const share = isDownloading && total ? { value: bytes, max: total } : {};
  return (
    <>
      <progress key={"value" in share} aria-label={t.engineProgress} {...share} />
      <span>{sentence}</span>
      <span role="status">{tasks.value > 1 && !hasStarted.value && t.pressIsKept}</span>
    </>
  );
}

function Failure({ kind }: { kind: Obstacle }) {
  const t = text();
  return (
    <>
      <span role="alert">{t.obstacles[kind]}</span>
      {kind === "download" && (
        <button type="button" class="primary" onClick={() => location.reload()}>
          {t.tryAgain}
        </button>
      )}
    </>
  );
}

/** The engine is also started again after a crash, or when long work was abandoned. */
function Restart() {
  const { stage } = loading.value;
  if (stage === "ready" || stage === "failed") return null;
  return (
    <p class="engine floating">
      <Progress />
    </p>
  );
}

export function Site({ children }: { children: ComponentChildren }) {
  const hasFirstScreen = standIn !== null && !addressNamesSomething.value && !obstacle.value;
  if (hasStarted.value || (hasFirstScreen && viewer.scene.value)) {
    return (
      <>
        {children}
        <Restart />
      </>
    );
  }
  return (
    <main class="starting">
      <h1>MCTS Lab</h1>
      <p class="engine">{obstacle.value ? <Failure kind={obstacle.value} /> : <Progress />}</p>
    </main>
  );
}
