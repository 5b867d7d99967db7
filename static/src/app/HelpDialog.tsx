/** The keyboard shortcuts, and the list of them. */

import { turnPage } from "../lessons/lesson";
import { text } from "../locales";
import { onSite } from "../site/status";
import { lesson } from "../state/activity";
import { isEngineDue, stopAll } from "../state/engine";
import { play, undo } from "../state/game";
import { closeDialog, dialog, opener, presenting, viewer } from "../state/lab";
import { backward, forward, showPly } from "../state/player";
import { run } from "../state/runs";
import { tasks } from "../state/tasks";
import { TIME_KEYS } from "../transport/keys";
import { Scroll } from "../ui/controls";
import { Dialog } from "../ui/Dialog";
import { onKeys } from "../ui/keys";

export function listenForShortcuts(): () => void {
  const turn = (by: number) => showPly(viewer.summary.ply + by);
  const hasPages = () => lesson.value && !lesson.value.isLed;
  return onKeys({
    ...TIME_KEYS,
    PageDown: () => (hasPages() ? turnPage(1) : forward()),
    PageUp: () => (hasPages() ? turnPage(-1) : backward()),
    "[": () => turn(-1),
    "]": () => turn(1),
    r: (event) => run(event.shiftKey ? 10_000 : 100),
    Escape: () => {
      if (tasks.value || isEngineDue.value) stopAll();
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
        {!onSite && (
          <p>
            <a href="api/v1/docs" target="_blank" rel="noreferrer">
              {t.apiDocs}
            </a>
          </p>
        )}
      </Scroll>
    </Dialog>
  );
}
