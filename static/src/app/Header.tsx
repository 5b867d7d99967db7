/** The top bar. On a phone it is one row, with most of it in one menu. */

import { address, fetchText } from "../api/client";
import type { Summary } from "../api/types";
import { room } from "../classroom/lead";
import { LessonItems, TeachItems } from "../classroom/TeachMenus";
import { language, text } from "../locales";
import { gameTitle } from "../locales/names";
import { collection, newGame } from "../settings/carrying";
import { presetOptions, presetSettings, setAside } from "../settings/presets";
import { onSite } from "../site/status";
import { games, isTyped, opener, takesPositions, viewer } from "../state/lab";
import { dark } from "../state/prefs";
import { searchWith } from "../state/replacing";
import { basePath } from "../state/scenes";
import { patiently } from "../state/status";
import { perform } from "../state/tasks";
import { continueAsGiven } from "../state/workspaces";
import { Select } from "../ui/controls";
import { download } from "../ui/download";
import { Icon } from "../ui/Icon";
import { Item, Menu } from "../ui/Menu";
import { isPhone } from "../ui/screen";
import { FilePicker, pickFiles } from "./FilePicker";

function GameControls({ summary }: { summary: Summary }) {
  const t = text();
  const choosePreset = (name: string) =>
    perform(async () => {
      const search = presetSettings(name, viewer.summary);
      setAside(viewer.summary);
      await searchWith(search);
    });
  if (summary.trace || summary.costly?.is_read_only) return null;
  return (
    <>
      <Select
        label={t.preset}
        {...presetOptions(summary.search, summary)}
        onChange={choosePreset}
      />
      <Item onClick={opener("settings")}>{t.settings}</Item>
      {isTyped(summary.game) && <Item onClick={opener("code")}>{t.editCode}</Item>}
      {(summary.iterations > 0 || summary.line.length > 0) && (
        <Item onClick={() => newGame()}>{t.newGame}</Item>
      )}
    </>
  );
}

function FileItems({ summary }: { summary: Summary }) {
  const t = text();
  const saving = (route: string, ending: string, query?: { ply: number }) => () =>
    perform(async () => {
      const content = await patiently(fetchText(address(`${basePath(summary)}/${route}`, query)));
      download(new Blob([content]), `${summary.game}.${ending}`);
    });
  return (
    <>
      <Item onClick={opener("link")}>{t.copyLink}</Item>
      <Item onClick={opener("embed")}>{t.copyEmbed}</Item>
      <Item onClick={saving("file", "mcts.json")}>{t.save}</Item>
      {!summary.trace && summary.iterations > 0 && (
        <Item onClick={saving("trace", "jsonl", { ply: summary.ply })}>{t.exportTrace}</Item>
      )}
      <Item onClick={pickFiles}>{t.open}</Item>
      {onSite && <Item onClick={opener("code")}>{t.writeGame}</Item>}
      {collection.value && <Item onClick={opener("games")}>{t.chooseGame}…</Item>}
      <Item onClick={opener("recent")}>{t.recent}</Item>
      {takesPositions(summary) && <Item onClick={opener("position")}>{t.startPosition}…</Item>}
      {!summary.trace &&
        !summary.given &&
        summary.players <= 2 &&
        !Object.keys(summary.widenings).length &&
        summary.iterations > 0 && <Item onClick={continueAsGiven}>{t.continueTree}</Item>}
    </>
  );
}

function PageItems() {
  const t = text();
  return (
    <>
      <Item
        onClick={() => {
          dark.value = !dark.value;
        }}
      >
        {dark.value ? t.lightTheme : t.darkTheme}
      </Item>
      <Item onClick={opener("help")}>{t.help}</Item>
      <Item onClick={opener("glossary")}>{t.glossary}</Item>
      {onSite && <Item onClick={() => window.open("docs/index.html", "_blank")}>{t.docs}</Item>}
    </>
  );
}

export function LanguageButton() {
  const isEnglish = language.value === "en";
  return (
    <button
      type="button"
      lang={isEnglish ? "zh-CN" : "en"}
      onClick={() => {
        language.value = isEnglish ? "zh" : "en";
      }}
    >
      {isEnglish ? "中文" : "English"}
    </button>
  );
}

export function Header({ summary }: { summary: Summary }) {
  const t = text();
  // Of a typed game's versions only the one on screen is listed, as is a class that is not loaded.
  const listed = games.value.filter(({ name }) => !isTyped(name));
  const isListed = summary.trace || listed.some(({ name }) => name === summary.game);
  const options = [...(isListed ? [] : [{ ...summary, name: summary.game }]), ...listed].map(
    ({ name, title }) => [name, gameTitle(name, title)] as const,
  );
  const traceTitle = summary.trace?.is_replayed
    ? t.traceOf(gameTitle(summary.game, summary.title))
    : summary.title;
  const fileItems = <FileItems summary={summary} />;
  return (
    <header class="top-bar">
      <h1>MCTS Lab</h1>
      <Select
        label={t.game}
        value={summary.trace ? "" : summary.game}
        options={summary.trace ? [["", traceTitle], ...options] : options}
        onChange={newGame}
      />
      {!isPhone.value && <GameControls summary={summary} />}
      {summary.search.bug && <strong class="bug-badge">{t.bugOn}</strong>}
      <div class="extras">
        <Menu label={t.lessons}>
          <LessonItems />
        </Menu>
        {!isPhone.value && (
          <>
            <Menu label={room.value ? t.teachSharing : t.teach}>
              <TeachItems summary={summary} />
            </Menu>
            <Menu label={t.file}>{fileItems}</Menu>
          </>
        )}
        <LanguageButton />
        <Menu label={t.more} icon={<Icon name="more" />}>
          {isPhone.value && (
            <>
              <GameControls summary={summary} />
              <hr />
              <TeachItems summary={summary} />
              <hr />
              {fileItems}
              <hr />
            </>
          )}
          <PageItems />
        </Menu>
      </div>
      <FilePicker multiple={false} />
    </header>
  );
}
