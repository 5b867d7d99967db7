/** A question about the iteration on screen, answered by the server's language model. */

import { useId, useState } from "preact/hooks";
import { ApiError, send } from "../api/client";
import type { Answer, Summary } from "../api/types";
import { language, text } from "../locales";
import { closeDialog, viewer } from "../state/lab";
import { explain } from "../state/status";
import { Dialog } from "../ui/Dialog";
import { marks } from "../ui/marking";

type Outcome = Answer | { error: unknown } | "waiting" | null;

export function AskDialog({ summary }: { summary: Summary }) {
  const t = text();
  const [question, setQuestion] = useState("");
  const [outcome, setOutcome] = useState<Outcome>(null);
  const iteration = viewer.wanted.value;
  const outcomeId = useId();
  const error = outcome && outcome !== "waiting" && "error" in outcome ? outcome.error : null;
  const isRefused = error instanceof ApiError && error.field === "question";
  const submit = async (event: Event) => {
    event.preventDefault();
    setOutcome("waiting");
    const body = {
      question,
      iteration,
      ply: summary.ply,
      phase: viewer.frame.value?.phase,
      language: language.value,
    };
    setOutcome(
      await send<Outcome>(`views/${summary.view_id}/ask`, body).catch((error) => ({ error })),
    );
  };
  return (
    <Dialog onClose={closeDialog} title={t.askAbout(iteration)}>
      <form class="ask" onSubmit={submit}>
        <textarea
          aria-label={t.yourQuestion}
          {...marks(isRefused ? outcomeId : undefined)}
          required
          maxLength={1000}
          rows={3}
          value={question}
          onInput={(event) => setQuestion(event.currentTarget.value)}
        />
        <p class="note">{t.askNote}</p>
        <button type="submit" class="primary" disabled={outcome === "waiting"}>
          {t.ask}
        </button>
        <div id={outcomeId} role="status">
          {outcome === "waiting" && <p>{t.askWaiting}</p>}
          {outcome &&
            outcome !== "waiting" &&
            ("error" in outcome ? (
              <p class="warning">{explain(outcome.error, t)}</p>
            ) : (
              <figure>
                <blockquote>{outcome.answer}</blockquote>
                <figcaption class="note">{t.modelWritten(outcome.model)}</figcaption>
              </figure>
            ))}
        </div>
      </form>
    </Dialog>
  );
}
