/** The keyboard shortcuts, and the list of them. */

import { lesson, turnPage } from "../lessons/lesson";
import { text } from "../locales";
import { PHASES } from "../state/frames";
import { play, undo } from "../state/game";
import { closeDialog, dialog, opener, presenting, viewer } from "../state/lab";
import { backward, forward, jump, showPhase, showPly, togglePlay } from "../state/player";
import { run } from "../state/runs";
import { interrupt, tasks } from "../state/tasks";
import { Scroll } from "../ui/controls";
import { Dialog } from "../ui/Dialog";
import { onKeys } from "../ui/keys";

export function listenForShortcuts(): () => void {
  const turn = (by: number) => showPly(viewer.summary.ply + by);
  return onKeys({
    ArrowRight: (event) => forward(event.shiftKey ? "iteration" : undefined),
    ArrowLeft: (event) => backward(event.shiftKey ? "iteration" : undefined),
    PageDown: () => (lesson.value ? turnPage(1) : forward()),
    PageUp: () => (lesson.value ? turnPage(-1) : backward()),
    ".": () => forward("level"),
    ",": () => backward("level"),
    ...Object.fromEntries(PHASES.map((phase, index) => [index + 1, () => showPhase(phase)])),
    " ": togglePlay,
    Home: () => jump({ iteration: 0 }),
    End: () => jump({ iteration: viewer.summary.iterations }),
    "[": () => turn(-1),
    "]": () => turn(1),
    r: (event) => run(event.shiftKey ? 10_000 : 100),
    Escape: () => {
      if (tasks.value) interrupt();
      else presenting.value = false;
    },
    p: () => {
      presenting.value = !presenting.value;
    },
    b: () => {
      const action = viewer.ranking.value?.action;
      if (typeof action === "number") play(action);
    },
    u: undo,
    s: () => {
      if (!viewer.summary.trace) dialog.value = "settings";
    },
    "?": opener("help"),
  });
}

export function HelpDialog() {
  const t = text();
  return (
    <Dialog onClose={closeDialog} title={t.help}>
      <Scroll label={t.help} class="help">
        <p>{t.helpIntro}</p>
        <dl>
          {t.shortcuts.map(([keys, meaning]) => (
            <div key={keys}>
              <dt>
                {keys.split("  ").map((key) => (
                  <kbd key={key}>{key}</kbd>
                ))}
              </dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
        <p>
          <a href="api/v1/docs" target="_blank" rel="noreferrer">
            {t.apiDocs}
          </a>
        </p>
      </Scroll>
    </Dialog>
  );
}
