/** A question about the iteration on screen, answered by the server's language model. */

import { useState } from "preact/hooks";
import { send } from "../api/client";
import type { Answer, Summary } from "../api/types";
import { language, text } from "../locales";
import { closeDialog, viewer } from "../state/lab";
import { explain } from "../state/status";
import { Dialog } from "../ui/Dialog";

type Outcome = Answer | { error: unknown } | "waiting" | null;

export function AskDialog({ summary }: { summary: Summary }) {
  const t = text();
  const [question, setQuestion] = useState("");
  const [outcome, setOutcome] = useState<Outcome>(null);
  const iteration = viewer.wanted.value;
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
        <div role="status">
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
