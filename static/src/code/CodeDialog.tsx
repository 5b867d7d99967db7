/** On the static site: writing a game in Python, running it, and playing it against the last. */

import { useEffect, useRef, useState } from "preact/hooks";
import type { Summary } from "../api/types";
import { language, text } from "../locales";
import { Budget, Match } from "../matches/Match";
import { manifest } from "../site/status";
import { closeDialog, isTyped } from "../state/lab";
import { Select } from "../ui/controls";
import { Dialog } from "../ui/Dialog";
import { download } from "../ui/download";
import { currentText, type Draft, drafts, edit, edition, isUnkept, replaceText } from "./drafts";
import type { Editor } from "./editor";
import example from "./example.py";
import { checking, earlierVersion, openCode, outcome, runCode, stopChecking } from "./versions";

let attempts = 0;

/** A browser remembers that an address could not be imported, so a later try names another. */
async function loadEditor(): Promise<typeof import("./editor")> {
  const url = new URL(manifest?.page["static/dist/editor.js"] ?? "", document.baseURI);
  return import(attempts ? `${url}#${attempts}` : url.href).catch((error) => {
    attempts += 1;
    throw error;
  });
}

function useEditor() {
  const host = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<Editor | "failed" | null>(null);
  useEffect(() => {
    const options = {
      text: currentText(),
      label: text().codeLabel,
      onChange: edit,
      onRun: runCode,
    };
    const made = loadEditor().then(({ mount }) => host.current && mount(host.current, options));
    made.then(setEditor, () => setEditor("failed"));
    return () => void made.then((each) => each?.destroy()).catch(() => {});
  }, [edition.value]);
  const lines = (outcome.value?.findings ?? []).flatMap(({ line }) => line ?? []);
  useEffect(() => {
    if (editor !== "failed") editor?.mark(lines);
  }, [editor, outcome.value]);
  return { host, editor };
}

function draftName({ text: code, at }: Draft): string {
  const when = new Date(at).toLocaleString(language.value, {
    dateStyle: "short",
    timeStyle: "medium",
  });
  return `${/^class (\w+)/m.exec(code)?.[1] ?? "…"}, ${when}`;
}

function Texts() {
  const t = text();
  const picker = useRef<HTMLInputElement>(null);
  const [listed, setListed] = useState(drafts);
  const texts = [example, ...listed.map((draft) => draft.text)];
  const names = [t.exampleText, ...listed.map(draftName)];
  const choose = (place: number) => {
    replaceText(texts[place] ?? currentText());
    outcome.value = null;
  };
  useEffect(() => setListed(drafts()), [edition.value]);
  return (
    <>
      <button type="button" onClick={() => download(new Blob([currentText()]), "my_game.py")}>
        {t.saveCode}
      </button>
      <button type="button" onClick={() => picker.current?.click()}>
        {t.openCode}
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const [file] = currentTarget.files ?? [];
          if (file) void openCode(file);
          currentTarget.value = "";
        }}
      />
      <Select
        key={edition.value}
        label={t.otherTexts}
        value={-1}
        options={[[-1, t.otherTexts], ...names.map((name, place) => [place, name] as const)]}
        onChange={choose}
      />
    </>
  );
}

export function VersionMatch({ summary }: { summary: Summary }) {
  const t = text();
  const [iterations, setIterations] = useState(10);
  const { game, seed, search, players, costly } = summary;
  const earlier = earlierVersion.value;
  if (!earlier || earlier.game === game || !isTyped(game) || players > 2 || costly) return null;
  const [a = {}, b = {}] = [search, earlier.search].map((each) => ({ ...each, iterations }));
  return (
    <section class="strip match-row" aria-label={t.againstLastVersion}>
      <span>{t.againstLastVersion}</span>
      <Match
        terms={{ game, b_game: earlier.game, seed, a, b }}
        players={players}
        sides={t.versionSides}
      >
        <Budget value={iterations} onChange={setIterations} />
      </Match>
    </section>
  );
}

export function CodeDialog() {
  const t = text();
  const { host, editor } = useEditor();
  const close = () => {
    stopChecking();
    closeDialog();
  };
  return (
    <Dialog title={t.codeTitle} onClose={close}>
      <div ref={host} class="code-editor">
        {editor === "failed" ? t.editorNotLoaded : t.loadingEditor}
      </div>
      <div class="code-findings" role="alert">
        {isUnkept.value && <p>{t.codeUnkept}</p>}
        {outcome.value?.findings.map(({ words, line }, place) => (
          <p key={place}>
            {line && (
              <button type="button" onClick={() => editor !== "failed" && editor?.goTo(line)}>
                {t.toLine(line)}
              </button>
            )}
            <span>{words(t)}</span>
          </p>
        ))}
        {outcome.value?.printed && (
          <details>
            <summary>{t.printed}</summary>
            <pre>{outcome.value.printed}</pre>
          </details>
        )}
      </div>
      <div class="code-actions">
        <button type="button" class="primary" aria-busy={checking.value !== null} onClick={runCode}>
          {checking.value ? t.checkingCode : t.runCode}
        </button>
        {checking.value && (
          <button type="button" onClick={stopChecking}>
            {t.stop}
          </button>
        )}
        <Texts />
      </div>
      <p class="note">{t.codeNote}</p>
    </Dialog>
  );
}
