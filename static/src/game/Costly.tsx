/** In place of a board, for a costly class: the whole text of a state, and its calls. */

import { useEffect, useRef } from "preact/hooks";
import type { Summary, TreeNode } from "../api/types";
import { text } from "../locales";
import { awaitedSeconds, callLimit } from "../state/calls";
import { stopAll } from "../state/engine";
import { activeNode } from "../state/frames";
import { canSearch, viewer } from "../state/lab";
import { progress } from "../state/runs";
import type { Scene } from "../state/scenes";
import { noteEdit, noticeMarks } from "../state/status";

/** The line to the node that is pointed at, inspected or being stepped through, or the best one. */
function lineShown({ step, tree, path, best }: Scene): TreeNode[] {
  const frame = viewer.frame.value;
  const known = [...tree.nodes, ...path, ...best.children];
  const hovered = best.children.find(({ action }) => action === viewer.hoveredAction.value);
  const usual = step
    ? frame
      ? activeNode(step, frame)
      : path.at(-1)?.id
    : tree.principal_variation.at(-1);
  const line: TreeNode[] = [];
  let id = hovered?.id ?? viewer.inspected.value ?? usual;
  while (id) {
    const node = known.find((each) => each.id === id);
    if (node) line.unshift(node);
    id = node?.parent ?? 0;
  }
  return line;
}

/** What each state adds to the one before it, or all of it if it does not just go on. */
function additions(texts: string[]): string[] {
  return texts.map((own, index) => {
    const before = texts[index - 1];
    return before && own.startsWith(before) ? own.slice(before.length).trim() : own;
  });
}

export function WholeText({ scene }: { scene: Scene }) {
  const labels = lineShown(scene).map((node) => node.full_label ?? node.label ?? "");
  const parts = additions([scene.summary.position.name ?? "", ...labels]);
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    const last = box.current?.lastElementChild;
    if (box.current && last instanceof HTMLElement) box.current.scrollTop = last.offsetTop;
  }, [parts.join()]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: keys must be able to scroll it
    <section ref={box} class="whole-text" aria-label={text().wholeText} tabIndex={0}>
      {parts.map((part, depth) => (
        <p key={depth}>{part}</p>
      ))}
    </section>
  );
}

export function Calls({ summary }: { summary: Summary }) {
  const t = text();
  const seconds = awaitedSeconds.value;
  return (
    <div class="calls">
      <b data-calls>{t.callsMade(summary.costly?.calls ?? 0)}</b>
      {canSearch(summary) && !summary.costly?.is_sealed && (
        <label title={t.callLimitHelp}>
          {t.callLimit}
          <input
            inputMode="numeric"
            {...noticeMarks("calls")}
            value={callLimit.value}
            onInput={(event) => {
              callLimit.value = event.currentTarget.value;
              noteEdit("calls");
            }}
          />
        </label>
      )}
      {seconds !== null && (
        <p class="awaiting">
          <span>{t.awaitingAnswer(seconds)}</span>
          {!progress.value && (
            <button type="button" onClick={stopAll}>
              {t.stop}
            </button>
          )}
        </p>
      )}
    </div>
  );
}
