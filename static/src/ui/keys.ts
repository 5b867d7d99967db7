/** Keyboard shortcuts. */

const TYPING = "input:not([type=range], [type=checkbox]), textarea, select, dialog *";
/** Keys that a focused control needs for itself. */
const OWN_KEYS: [string, RegExp][] = [
  ["button, summary, a, input", /^( |Enter)$/],
  ["input[type=range]", /^(Arrow|Home|End)/],
];

/** Listen for keys, named as in `KeyboardEvent.key`; returns the function that stops listening. */
export function onKeys(actions: Record<string, (event: KeyboardEvent) => void>): () => void {
  const listener = (event: KeyboardEvent) => {
    const target = event.target as Element;
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    // A clicker's keys work wherever the focus was left, short of a dialog.
    const clicker = event.key.startsWith("Page") && !target.closest("dialog");
    const taken = OWN_KEYS.some(
      ([selector, keys]) => target.matches(selector) && keys.test(event.key),
    );
    if (!clicker && (taken || target.matches(TYPING))) return;
    if (event.defaultPrevented && event.key.startsWith("Arrow")) return;
    if (event.key !== "Escape") event.preventDefault();
    action(event);
  };
  addEventListener("keydown", listener);
  return () => removeEventListener("keydown", listener);
}
