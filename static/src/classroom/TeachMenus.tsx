/** The top bar's two menus for teaching. */

import type { Summary } from "../api/types";
import { lessons, openLesson } from "../lessons/lesson";
import { language, text } from "../locales";
import { opener, presenting, tab } from "../state/lab";
import { predicting } from "../state/player";
import { perform } from "../state/tasks";
import { Menu } from "../ui/Menu";
import { twin } from "./compare";
import { room } from "./follow";
import { makeWorksheet } from "./Worksheet";

export function TeachMenus({ summary }: { summary: Summary }) {
  const t = text();
  const isTrace = summary.trace !== null;
  const begin = (name: string) => {
    twin.value = null;
    void perform(() => openLesson(name));
  };
  return (
    <>
      <Menu label={t.lessons}>
        {lessons.value.map(({ name, title }, index) => (
          <button key={name} type="button" onClick={() => begin(name)}>
            {index + 1}. {title[language.value]}
          </button>
        ))}
      </Menu>
      <Menu label={room.value ? t.teachSharing : t.teach}>
        <button
          type="button"
          aria-pressed={predicting.value}
          disabled={isTrace}
          onClick={() => {
            predicting.value = !predicting.value;
            tab.value = "step";
          }}
        >
          {t.predictMode}
        </button>
        <button type="button" disabled={isTrace} onClick={makeWorksheet}>
          {t.worksheet}
        </button>
        <button
          type="button"
          disabled={isTrace || summary.position.is_terminal}
          onClick={opener("compare")}
        >
          {t.sideBySide}
        </button>
        <button
          type="button"
          onClick={() => {
            presenting.value = true;
          }}
        >
          {t.presenterMode}
        </button>
        <button type="button" onClick={opener("follow")}>
          {t.followLink}
        </button>
      </Menu>
    </>
  );
}
