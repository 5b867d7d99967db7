/** Small controls that several panels use. */

import type { ComponentChildren } from "preact";
import { useReducer } from "preact/hooks";
import { Terms } from "../glossary/Terms";
import type { Marks } from "./marking";

/** A value and its name; and, if it cannot be chosen, the reason. */
export type Option<Value> = readonly [Value, string, string?];

interface Choice<Value> {
  label: string;
  value: Value;
  options: readonly Option<Value>[];
  /** May return the work that it starts. */
  onChange: (value: Value) => unknown;
}

/** Options carry their own values, so that numbers and null need no converting. */
export function Select<Value>({
  label,
  value,
  options,
  onChange,
  ...rest
}: Choice<Value> & Marks & { id?: string; disabled?: boolean }) {
  // A choice that was refused must not stay in the menu as if it were in use.
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  return (
    <select
      {...rest}
      aria-label={label}
      value={String(value)}
      onChange={async (event) => {
        const chosen = options[event.currentTarget.selectedIndex];
        if (chosen) await onChange(chosen[0]);
        redraw(null);
      }}
    >
      {options.map(([option, name, reason]) => (
        <option
          key={String(option)}
          value={String(option)}
          disabled={Boolean(reason)}
          title={reason}
        >
          {name}
        </option>
      ))}
    </select>
  );
}

export function Segments<Value>({ label, value, options, onChange }: Choice<Value>) {
  return (
    <fieldset class="segments" aria-label={label}>
      {options.map(([option, name]) => (
        <button
          key={name}
          type="button"
          aria-pressed={option === value}
          onClick={() => onChange(option)}
        >
          {name}
        </button>
      ))}
    </fieldset>
  );
}

export function named<Key extends string>(keys: readonly Key[], names: Record<Key, string>) {
  return keys.map((key) => [key, names[key]] as const);
}

/** A box that scrolls, and that the keyboard can therefore reach. */
export function Scroll({
  label,
  children,
  ...rest
}: {
  label: string;
  class?: string;
  children: ComponentChildren;
}) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling box must take focus to scroll by key
    <section class={`scroll ${rest.class ?? ""}`} aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}

export function HeaderRow({ names }: { names: (string | false | null)[] }) {
  return (
    <thead>
      <tr>
        {names.filter(Boolean).map((name) => (
          <th key={name} scope="col">
            <Terms>{name || ""}</Terms>
          </th>
        ))}
      </tr>
    </thead>
  );
}
