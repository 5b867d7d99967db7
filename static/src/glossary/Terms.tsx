/** Terms that open their explanation, by click, tap or key. */

import { Fragment } from "preact";
import { glossary, type TermId, withTerms } from "./entries";

const GAP = 6;

/** One for the whole page. As a popover it closes by Escape or a click elsewhere. */
const bubble = Object.assign(document.createElement("p"), { className: "meaning" });
bubble.setAttribute("popover", "auto");
bubble.setAttribute("role", "status");

function explain(id: TermId, term: Element): void {
  // Outside an open dialog it could be neither clicked nor heard.
  (term.closest("dialog") ?? document.body).append(bubble);
  bubble.showPopover();
  bubble.textContent = glossary()[id].meaning;
  const [at, own] = [term.getBoundingClientRect(), bubble.getBoundingClientRect()];
  const fitsBelow = at.bottom + GAP + own.height < innerHeight;
  bubble.style.left = `${Math.max(GAP, Math.min(at.left, innerWidth - own.width - GAP))}px`;
  bubble.style.top = `${fitsBelow ? at.bottom + GAP : at.top - GAP - own.height}px`;
}

/** Any other key moves on, and may change the text. Escape should do nothing else. */
addEventListener(
  "keydown",
  (event) => {
    if (!(bubble.isConnected && bubble.matches(":popover-open"))) return;
    bubble.hidePopover();
    if (event.key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);

/** What makes an element open a term's explanation. */
export function opens(id: TermId) {
  const open = (event: Event) => {
    event.preventDefault();
    event.stopPropagation();
    explain(id, event.currentTarget as Element);
  };
  return {
    role: "button" as const,
    tabindex: 0,
    "data-term": id,
    onClick: open,
    onKeyDown: (event: KeyboardEvent) => ["Enter", " "].includes(event.key) && open(event),
  };
}

export function Terms({ children }: { children: string }) {
  return (
    <>
      {withTerms(children).map(({ words, id }, place) => (
        <Fragment key={place}>{id ? <span {...opens(id)}>{words}</span> : words}</Fragment>
      ))}
    </>
  );
}
