/** The top bar. */

import { useRef } from "preact/hooks";
import { address, fetchText } from "../api/client";
import type { Settings, Summary } from "../api/types";
import { text } from "../locales";
import { gameTitle } from "../locales/names";
import { dialog, games, presets } from "../state/lab";
import { dark, language } from "../state/prefs";
import { patiently } from "../state/status";
import { perform } from "../state/tasks";
import { basePath } from "../state/viewer";
import { newGame, openFile, searchWith } from "../state/workspaces";
import { Select } from "../ui/controls";
import { download } from "../ui/download";
import { IconButton } from "../ui/Icon";
import { Menu } from "../ui/Menu";

const CUSTOM = "custom";

export function presetOptions(search: Settings): {
  value: string;
  options: (readonly [string, string])[];
} {
  const t = text();
  const match = presets.value.find(
    (preset) => JSON.stringify(preset.search) === JSON.stringify(search),
  );
  const options = presets.value.map(({ name, title }) => [name, t.presets[name] ?? title] as const);
  return {
    value: match?.name ?? CUSTOM,
    options: match ? options : [...options, [CUSTOM, t.custom]],
  };
}

export function opener(name: typeof dialog.value): () => void {
  return () => {
    dialog.value = name;
  };
}

function FileMenu({ summary }: { summary: Summary }) {
  const t = text();
  const picker = useRef<HTMLInputElement>(null);
  const save = async () => {
    const content = await patiently(fetchText(address(`${basePath(summary)}/file`)));
    download(new Blob([content]), `${summary.game}.mcts.json`);
  };
  return (
    <>
      <Menu label={t.file}>
        <button type="button" onClick={() => perform(save)}>
          {t.save}
        </button>
        <button type="button" onClick={() => picker.current?.click()}>
          {t.open}
        </button>
        <button type="button" onClick={opener("recent")}>
          {t.recent}
        </button>
      </Menu>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) openFile(file);
          currentTarget.value = "";
        }}
      />
    </>
  );
}

export function Header({ summary }: { summary: Summary }) {
  const t = text();
  const choosePreset = (name: string) => {
    const preset = presets.value.find((each) => each.name === name);
    if (preset) void perform(() => searchWith(preset.search));
  };
  return (
    <header class="top-bar">
      <h1>MCTS Lab</h1>
      <Select
        label={t.game}
        value={summary.game}
        options={games.value.map(({ name, title }) => [name, gameTitle(name, title)] as const)}
        onChange={newGame}
      />
      <Select label={t.preset} {...presetOptions(summary.search)} onChange={choosePreset} />
      <button type="button" onClick={opener("settings")}>
        {t.settings}
      </button>
      <button type="button" onClick={() => newGame()}>
        {t.newGame}
      </button>
      {summary.search.bug && <strong class="bug-badge">{t.bugOn}</strong>}
      <div class="extras">
        <FileMenu summary={summary} />
        <IconButton icon="help" label={t.help} onClick={opener("help")} />
        <IconButton
          icon="moon"
          label={dark.value ? t.lightTheme : t.darkTheme}
          onClick={() => {
            dark.value = !dark.value;
          }}
        />
        <button
          type="button"
          lang={language.value === "en" ? "zh-CN" : "en"}
          onClick={() => {
            language.value = language.value === "en" ? "zh" : "en";
          }}
        >
          {language.value === "en" ? "中文" : "English"}
        </button>
      </div>
    </header>
  );
}
