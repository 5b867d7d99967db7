/** All the terms, from the most basic on. */

import { glossary } from "../glossary/entries";
import { text } from "../locales";
import { closeDialog } from "../state/lab";
import { Scroll } from "../ui/controls";
import { Dialog } from "../ui/Dialog";

export function GlossaryDialog() {
  const t = text();
  return (
    <Dialog onClose={closeDialog} title={t.glossary}>
      <Scroll label={t.glossary} class="glossary">
        <dl>
          {Object.entries(glossary()).map(([id, { term, meaning }]) => (
            <div key={id}>
              <dt>{term}</dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
      </Scroll>
    </Dialog>
  );
}
