/** A dialog that stays open when it is refused, and marks the control that is at fault. */

import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { ApiError } from "../api/client";
import { text } from "../locales";
import { fieldIn, fieldTitle } from "../locales/fields";
import { closeDialog } from "../state/lab";
import { explain, isUnreachable } from "../state/status";
import { perform } from "../state/tasks";
import { Dialog } from "../ui/Dialog";
import { type Fault, FormFault, faultOf, NotANumber } from "../ui/marking";

interface Props {
  title: string;
  note: string;
  action: string;
  onApply: () => Promise<void>;
  /** One that was found while the user was typing. It is marked unless the form was refused. */
  mistake?: Fault | null;
  children: ComponentChildren;
}

/** By event: the controls that it edits. */
const EDITED_BY: Record<string, string> = {
  input: "textarea, input:not([type=checkbox])",
  change: "select, [type=checkbox]",
  click: "[type=button]",
};

/** With the control's label in front, unless the sentence already begins with it. */
function complaint(error: unknown): string {
  const t = text();
  const sentence = explain(error, t);
  if (!(error instanceof ApiError) || error instanceof NotANumber || fieldIn(error.message))
    return sentence;
  const title = fieldTitle(error.field ?? "", t);
  return title ? t.aboutControl(title, sentence) : sentence;
}

/** For the top of a form that opens with edits from an earlier time. */
export function Unapplied({ onDiscard }: { onDiscard: () => void }) {
  const t = text();
  return (
    <p class="unapplied">
      <span>{t.unapplied}</span>
      <button type="button" onClick={onDiscard}>
        {t.discard}
      </button>
    </p>
  );
}

export function SettingsForm({ title, note, action, onApply, mistake = null, children }: Props) {
  const [error, setError] = useState<unknown>(null);
  const form = useRef<HTMLFormElement>(null);
  const fault = faultOf(error instanceof ApiError ? error.field : undefined, useId());
  const isApplying = useRef(false);
  const submit = (event: Event) => {
    event.preventDefault();
    if (isApplying.current) return;
    isApplying.current = true;
    void perform(async () => {
      try {
        await onApply();
        if (form.current) closeDialog();
      } catch (refusal) {
        setError(refusal);
        // The dialog may have been closed meanwhile, and a lost server concerns the whole page.
        if (!form.current || isUnreachable(refusal)) throw refusal;
      } finally {
        isApplying.current = false;
      }
    });
  };
  // Only after the control has had the event, or drawing the form again would undo the edit.
  const forgetRefusal = ({ type, target }: Event) => {
    if ((target as Element).closest(EDITED_BY[type] ?? "")) setError(null);
  };
  const watching = { onInput: forgetRefusal, onChange: forgetRefusal, onClick: forgetRefusal };
  useEffect(() => {
    const marked = `[aria-describedby="${fault?.messageId}"]`;
    const control = form.current?.querySelector<HTMLElement>(marked);
    control?.scrollIntoView({ block: "center" });
    control?.focus();
  }, [error]);
  return (
    <Dialog onClose={closeDialog} title={title}>
      <form ref={form} class="settings" onSubmit={submit}>
        <div class="fields" {...watching}>
          <div>
            <FormFault.Provider value={fault ?? mistake}>{children}</FormFault.Provider>
          </div>
        </div>
        <footer>
          {error ? (
            <p id={fault?.messageId} role="alert" class="warning">
              {complaint(error)}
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
