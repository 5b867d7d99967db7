/** The top bar. */

import { useRef } from "preact/hooks";
import { address, fetchText } from "../api/client";
import type { Summary } from "../api/types";
import { TeachMenus } from "../classroom/TeachMenus";
import { language, text } from "../locales";
import { gameTitle } from "../locales/names";
import { presetOptions, presetSettings } from "../settings/presets";
import { games, opener } from "../state/lab";
import { dark } from "../state/prefs";
import { patiently } from "../state/status";
import { perform } from "../state/tasks";
import { basePath } from "../state/viewer";
import { newGame, openFile, searchWith } from "../state/workspaces";
import { Select } from "../ui/controls";
import { download } from "../ui/download";
import { IconButton } from "../ui/Icon";
import { Menu } from "../ui/Menu";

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
  const choosePreset = (name: string) => perform(() => searchWith(presetSettings(name, summary)));
  const options = games.value.map(({ name, title }) => [name, gameTitle(name, title)] as const);
  return (
    <header class="top-bar">
      <h1>MCTS Lab</h1>
      <Select
        label={t.game}
        value={summary.game}
        options={summary.trace ? [[summary.game, summary.title], ...options] : options}
        onChange={newGame}
      />
      {!summary.trace && (
        <>
          <Select label={t.preset} {...presetOptions(summary.search)} onChange={choosePreset} />
          <button type="button" onClick={opener("settings")}>
            {t.settings}
          </button>
          <button type="button" onClick={() => newGame()}>
            {t.newGame}
          </button>
        </>
      )}
      {summary.search.bug && <strong class="bug-badge">{t.bugOn}</strong>}
      <div class="extras">
        <TeachMenus summary={summary} />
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
