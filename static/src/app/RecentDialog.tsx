/** The workspaces that this browser has worked on. The server lists nobody's. */

import { useState } from "preact/hooks";
import { ApiError, send } from "../api/client";
import { language, text } from "../locales";
import { gameTitle } from "../locales/names";
import { closeDialog, viewer } from "../state/lab";
import { forgetRecent, recentWorkspaces } from "../state/recent";
import { perform } from "../state/tasks";
import { Scroll } from "../ui/controls";
import { Dialog } from "../ui/Dialog";

export function RecentDialog() {
  const t = text();
  const [entries, setEntries] = useState(recentWorkspaces);
  const [doomed, setDoomed] = useState<string | null>(null);
  const erase = (id: string) =>
    perform(async () => {
      await send(`workspaces/${id}`, {}, { method: "DELETE" }).catch((error) => {
        if (!(error instanceof ApiError && error.code === "not_found")) throw error;
      });
      setEntries(forgetRecent(id));
    });
  return (
    <Dialog onClose={closeDialog} title={t.recent}>
      <Scroll label={t.recent} class="recent">
        {!entries.length && <p class="note">{t.noRecent}</p>}
        <ul>
          {entries.map(({ id, game, title, outline, moves, iterations, time }) => (
            <li key={id}>
              <a href={`#w=${id}`} onClick={closeDialog}>
                {gameTitle(game, title)}
                {outline && <small>{outline}</small>}
              </a>
              <span>{t.recentFacts(moves, iterations)}</span>
              <time>
                {new Date(time).toLocaleString(language.value, {
                  dateStyle: "medium",
                  timeStyle: "short",
                })}
              </time>
              <button
                type="button"
                disabled={id === viewer.summary.id}
                onClick={() => (doomed === id ? erase(id) : setDoomed(id))}
              >
                {doomed === id ? t.reallyDelete : t.delete}
              </button>
            </li>
          ))}
        </ul>
      </Scroll>
    </Dialog>
  );
}
