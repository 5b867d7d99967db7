/** A control with its label, a line on what it means, and its mark if it was refused. */

import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import { Terms } from "../glossary/Terms";
import { type Marks, useMarks } from "../ui/marking";

interface Props {
  /** As the API's errors name it, such as `search.rave.k`. */
  name: string;
  label: string;
  help?: string;
  /** Why the field, or one of its options, cannot be chosen. */
  refusals?: string[];
  children: (attributes: Marks & { id: string }) => ComponentChildren;
}

export function Field({ name, label, help, refusals, children }: Props) {
  const id = useId();
  const marks = useMarks(name);
  return (
    <div class="field" data-field={name}>
      <label for={id}>{label}</label>
      {children({ id, ...marks })}
      {help && (
        <small>
          <Terms>{help}</Terms>
        </small>
      )}
      {refusals?.map((refusal) => (
        <small key={refusal} class="ruled-out">
          {refusal}
        </small>
      ))}
    </div>
  );
}
