/** A class's marks, its commonest mistakes, and the files that could not be marked. */

import type { ClassMarks } from "../api/types";
import { text } from "../locales";
import { fixed } from "../locales/numbers";
import { HeaderRow, Scroll } from "../ui/controls";
import { download } from "../ui/download";
import { clearPile } from "./pile";
import { fileName } from "./progress";

/** Without it, Excel misreads names that are not English. */
const BYTE_ORDER_MARK = "\ufeff";

export function Marks({ marks }: { marks: ClassMarks }) {
  const t = text();
  const { homework, students, mistakes, set_aside, is_guessed, csv } = marks;
  const mean = students.reduce((sum, { mark }) => sum + mark, 0) / (students.length || 1);
  const save = () =>
    download(new Blob([BYTE_ORDER_MARK, csv]), `${fileName(homework.title ?? "", "marks")}.csv`);
  return (
    <div class="class-marks">
      <p role="status">
        <strong>
          {students.length
            ? t.markedSummary(students.length, fixed(mean), homework.count)
            : t.noneMarked}
        </strong>
      </p>
      {is_guessed && <p class="note">{t.homeworkGuessed}</p>}
      <p class="buttons">
        <button type="button" class="primary" disabled={!students.length} onClick={save}>
          {t.downloadCsv}
        </button>
        <button type="button" onClick={clearPile}>
          {t.clearMarks}
        </button>
      </p>
      {set_aside.length > 0 && (
        <>
          <h3>{t.notMarked(set_aside.length)}</h3>
          <Scroll label={t.notMarked(set_aside.length)}>
            <ul class="set-aside">
              {set_aside.map(({ file, reason }, place) => (
                <li key={place}>
                  <b>{file}</b> {t.fromServer(reason)}
                </li>
              ))}
            </ul>
          </Scroll>
        </>
      )}
      {mistakes.length > 0 && (
        <>
          <h3>{t.commonestMistakes}</h3>
          <ul class="mistakes">
            {mistakes.map(({ mistake, students: count, advice }) => (
              <li key={mistake}>
                <b>{t.studentCount(count)}</b> {t.fromServer(advice)}
              </li>
            ))}
          </ul>
        </>
      )}
      {students.length > 0 && (
        <Scroll label={t.marksOfClass}>
          <table>
            <HeaderRow names={t.marksColumns} />
            <tbody>
              {students.map(({ student, file, mark, exercises, unanswered }) => (
                <tr key={file}>
                  <th scope="row">{student}</th>
                  <td>{fixed(mark)}</td>
                  <td>{exercises.map((share) => fixed(share)).join("  ")}</td>
                  <td>{unanswered}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </Scroll>
      )}
    </div>
  );
}
