/** What the top bar's two menus for teaching hold. */

import { Fragment } from "preact";
import type { Summary } from "../api/types";
import { assign, practise } from "../exercises/desk";
import { courses, lessons, openLesson } from "../lessons/lesson";
import { language, text } from "../locales";
import { onSite } from "../site/status";
import { opener, presenting, tab } from "../state/lab";
import { predicting } from "../state/player";
import { notice } from "../state/status";
import { perform } from "../state/tasks";
import { Item } from "../ui/Menu";
import { makeWorksheet } from "./Worksheet";

export function LessonItems() {
  return (
    <>
      {courses().map(([course, own]) => (
        <Fragment key={course}>
          <h3>{text().courses[course]}</h3>
          {own.map((each) => (
            <Item key={each.name} onClick={() => perform(() => openLesson(each.name))}>
              {lessons.value.indexOf(each) + 1}. {each.title[language.value]}
            </Item>
          ))}
          {course === "first_class" && (
            <Item onClick={() => practise()}>{text().practiceByHand}</Item>
          )}
        </Fragment>
      ))}
    </>
  );
}

function explainFollowing(): void {
  notice.value = { text: (t) => t.followingNeedsServer, isWarning: true };
}

export function TeachItems({ summary }: { summary: Summary }) {
  const t = text();
  const togglePredicting = () => {
    predicting.value = !predicting.value;
    tab.value = "step";
  };
  return (
    <>
      {!summary.trace && (
        <>
          <Item isOn={predicting.value} onClick={togglePredicting}>
            {t.predictMode}
          </Item>
          <Item onClick={makeWorksheet}>{t.worksheet}</Item>
          {!summary.position.is_terminal && !summary.costly && (
            <Item onClick={opener("compare")}>{t.sideBySide}</Item>
          )}
        </>
      )}
      <Item
        onClick={() => {
          presenting.value = true;
        }}
      >
        {t.presenterMode}
      </Item>
      <Item onClick={assign}>{t.homework}…</Item>
      <Item onClick={onSite ? explainFollowing : opener("follow")}>{t.followLink}</Item>
    </>
  );
}
