/** The lesson's words, above the tree that they are about. */

import { language, text } from "../locales";
import { lesson, showLesson } from "../state/activity";
import { IconButton } from "../ui/Icon";
import { nextLesson, turnPage } from "./lesson";

export function LessonBar() {
  const t = text();
  if (!lesson.value) return null;
  const { content, index, isLed } = lesson.value;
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
            words
          ),
        )}
      </p>
    </section>
  );
}
