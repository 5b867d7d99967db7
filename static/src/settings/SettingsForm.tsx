/** A dialog of search settings that stays open, and marks the field, when they are refused. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { ApiError } from "../api/client";
import { text } from "../locales";
import { closeDialog } from "../state/lab";
import { explain } from "../state/status";
import { perform } from "../state/tasks";
import { Dialog } from "../ui/Dialog";
import { FieldError } from "./draft";

interface Props {
  title: string;
  note: string;
  action: string;
  onApply: () => Promise<void>;
  children: (invalid: string | undefined) => ComponentChildren;
}

function complaint(error: unknown): { field?: string; message: string } {
  if (error instanceof FieldError) return { field: error.field, message: error.message };
  const field = error instanceof ApiError ? error.field?.split(".").at(-1) : undefined;
  return { field, message: explain(error, text()) };
}

export function SettingsForm({ title, note, action, onApply, children }: Props) {
  const [problem, setProblem] = useState<ReturnType<typeof complaint> | null>(null);
  const submit = (event: Event) => {
    event.preventDefault();
    void perform(() => onApply().then(closeDialog, (error) => setProblem(complaint(error))));
  };
  return (
    <Dialog onClose={closeDialog} title={title}>
      <form class="settings" onSubmit={submit}>
        <div class="fields">
          <div>{children(problem?.field)}</div>
        </div>
        <footer>
          {problem ? (
            <p role="alert" class="warning">
              {problem.message}
            </p>
          ) : (
            <p class="note">{note}</p>
          )}
          <button type="submit" class="primary">
            {action}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
