/** The lesson's words, above the tree that they are about. */

import { Terms } from "../glossary/Terms";
import { language, text } from "../locales";
import { Match } from "../matches/Match";
import { lesson, showLesson } from "../state/activity";
import { viewer } from "../state/lab";
import { IconButton } from "../ui/Icon";
import { nextLesson, turnPage } from "./lesson";

export function LessonBar() {
  const t = text();
  if (!lesson.value) return null;
  const { content, index, isLed } = lesson.value;
  const { game, params, seed, players } = viewer.summary;
  const match = content.steps[index]?.match;
  const isLast = index === content.steps.length - 1;
  return (
    <section class="lesson" aria-label={t.lesson} data-step={index}>
      <header>
        <h2>{content.title[language.value]}</h2>
        <span class="note">{t.stepOf(index + 1, content.steps.length)}</span>
        {!isLed && (
          <>
            <IconButton
              icon="back"
              label={t.lessonBack}
              disabled={!index}
              onClick={() => turnPage(-1)}
            />
            <button type="button" class="primary" onClick={() => turnPage(1)}>
              {isLast ? (nextLesson() ? t.nextLesson : t.finishLesson) : t.lessonNext}
            </button>
            <IconButton icon="close" label={t.leaveLesson} onClick={() => showLesson(null)} />
          </>
        )}
      </header>
      <p aria-live="polite">
        {content.steps[index]?.text[language.value]?.map(({ text: words, fact }, at) =>
          fact ? (
            <b key={at} data-fact={fact}>
              {words}
            </b>
          ) : (
            <Terms key={at}>{words}</Terms>
          ),
        )}
      </p>
      {match && (
        <div class="match-row">
          <Match terms={{ game, params, seed, ...match }} players={players} sides={t.lessonSides} />
        </div>
      )}
    </section>
  );
}
