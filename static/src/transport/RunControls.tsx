/** Running many iterations at once. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { text } from "../locales";
import { compact, readCount } from "../locales/numbers";
import { stopAll } from "../state/engine";
import { canGoOn, isEditable, viewer } from "../state/lab";
import { reset } from "../state/replacing";
import { progress, type RunState, run, runUntil } from "../state/runs";
import type { Scene } from "../state/scenes";
import { noteEdit, notice, noticeMarks } from "../state/status";
import { Item, Menu } from "../ui/Menu";
import { isPhone } from "../ui/screen";

const QUICK_RUNS = [10, 100, 10_000];

function QuickRun({ iterations }: { iterations: number }) {
  return (
    <Item title={text().runMore(iterations)} onClick={() => run(iterations)}>
      +{compact(iterations)}
    </Item>
  );
}

export function RunProgress({ done, total }: RunState) {
  const t = text();
  return (
    <div class="runs running">
      <progress max={total} value={done ?? undefined} aria-label={t.searching} />
      <span>{done === null ? t.searchingAgain : t.progress(done, total)}</span>
      <button type="button" onClick={stopAll}>
        {t.stop}
      </button>
    </div>
  );
}

/** `children` go at the end of the menu. */
export function RunControls({
  scene: { summary },
  children,
}: {
  scene: Scene;
  children?: ComponentChildren;
}) {
  const t = text();
  const [count, setCount] = useState("1000");
  const submit = (event: Event) => {
    event.preventDefault();
    const iterations = readCount(count);
    if (iterations) run(iterations);
    else notice.value = { text: (t) => t.notACount(count), isError: true, field: "iterations" };
  };
  if (progress.value) return <RunProgress {...progress.value} />;
  const isLive = canGoOn(summary);
  const quick = (isLive ? QUICK_RUNS : []).map((each) => <QuickRun key={each} iterations={each} />);
  const outside = isPhone.value ? 0 : 2;
  const inspected = viewer.inspected.value;
  if (!isLive && !summary.iterations) return null;
  return (
    <div class="runs">
      {quick.slice(0, outside)}
      <Menu label={t.run} class="up">
        {quick.slice(outside)}
        {isLive && (
          <form class="group" onSubmit={submit}>
            <input
              aria-label={t.iterationsToRun}
              {...noticeMarks("iterations")}
              value={count}
              onInput={(event) => {
                setCount(event.currentTarget.value);
                noteEdit("iterations");
              }}
            />
            <button type="submit">{t.run}</button>
          </form>
        )}
        <Item onClick={() => runUntil("best_move_changes")}>{t.untilBestChanges}</Item>
        {!summary.costly && (
          <Item onClick={() => runUntil("terminal_reached")}>{t.untilTerminal}</Item>
        )}
        {inspected !== null && (
          <Item onClick={() => runUntil("node_visited", inspected)}>{t.untilInspected}</Item>
        )}
        {isEditable(summary) && (
          <Item title={t.resetHelp} onClick={reset}>
            {t.reset}
          </Item>
        )}
        {children}
      </Menu>
    </div>
  );
}
