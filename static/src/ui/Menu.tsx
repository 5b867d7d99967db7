import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface Props {
  label: string;
  /** Opens above its button. */
  up?: boolean;
  children: ComponentChildren;
}

/** A button that unfolds a list of buttons; using one, or anything outside, folds it again. */
export function Menu({ label, up, children }: Props) {
  const ref = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const fold = (event: Event) => {
      const [menu, target] = [ref.current, event.target as Element];
      if (!menu?.open) return;
      const inside = menu.contains(target);
      const escaped = event instanceof KeyboardEvent && event.key === "Escape";
      const used = event.type === "click" && (!inside || target.closest("button, a"));
      if (!escaped && !used) return;
      menu.open = false;
      if (inside) menu.querySelector("summary")?.focus();
    };
    for (const type of ["click", "keydown"]) addEventListener(type, fold);
    return () => {
      for (const type of ["click", "keydown"]) removeEventListener(type, fold);
    };
  }, []);
  return (
    <details ref={ref} class={up ? "menu up" : "menu"}>
      <summary>{label}</summary>
      <div class="menu-items">{children}</div>
    </details>
  );
}
