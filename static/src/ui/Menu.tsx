import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

interface Props {
  label: string;
  /** Shown in place of the label. */
  icon?: ComponentChildren;
  /** Where its list opens, if not below its button and to the left. */
  class?: string;
  children: ComponentChildren;
}

/** A button that unfolds a list of controls; using a button, or anything outside, folds it again. */
export function Menu({ label, icon, children, ...rest }: Props) {
  const ref = useRef<HTMLDetailsElement>(null);
  const [isOpen, setOpen] = useState(false);
  useEffect(() => {
    const fold = (event: Event) => {
      const [menu, target] = [ref.current, event.target as Element];
      if (!menu?.open) return;
      const inside = menu.contains(target);
      const escaped = event instanceof KeyboardEvent && event.key === "Escape";
      const pressed = target.closest("button:not([type=submit]), a");
      const used = event.type === "submit" || (event.type === "click" && (!inside || pressed));
      if (!escaped && !used) return;
      setOpen(false);
      if (inside) menu.querySelector("summary")?.focus();
    };
    const types = ["click", "keydown", "submit"];
    for (const type of types) addEventListener(type, fold);
    return () => {
      for (const type of types) removeEventListener(type, fold);
    };
  }, []);
  const toggle = (event: Event) => {
    event.preventDefault();
    setOpen(!isOpen);
  };
  return (
    <details ref={ref} class={`menu ${rest.class ?? ""}`} open={isOpen}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: a summary is a button already */}
      <summary
        class={icon ? "icon-only" : undefined}
        aria-label={label}
        title={icon ? label : undefined}
        onClick={toggle}
      >
        {icon ?? label}
      </summary>
      {isOpen && <div class="menu-items">{children}</div>}
    </details>
  );
}

interface ItemProps {
  onClick: () => void;
  /** For an item that is on or off. */
  isOn?: boolean;
  title?: string;
  children: ComponentChildren;
}

export function Item({ isOn, ...rest }: ItemProps) {
  return <button type="button" aria-pressed={isOn} {...rest} />;
}
