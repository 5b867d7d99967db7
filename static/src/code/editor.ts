/** CodeMirror, as a bundle of its own that is downloaded when the editor is first opened. */

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

export interface Editor {
  /** Mark these lines, counted from 1, and show the first. The marks follow later edits. */
  mark(lines: number[]): void;
  goTo(line: number): void;
  destroy(): void;
}

interface Options {
  text: string;
  label: string;
  onChange: (text: string) => void;
  onRun: () => void;
}

const setMarks = StateEffect.define<DecorationSet>();
const FAULTY = Decoration.line({ class: "faulty" });

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((each) => each.is(setMarks))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], color: "var(--select)" },
  { tag: tags.string, color: "var(--expand)" },
  { tag: tags.comment, color: "var(--soft)" },
  { tag: tags.number, color: "var(--backup)" },
  { tag: tags.function(tags.definition(tags.variableName)), color: "var(--exploit)" },
]);

const theme = EditorView.theme({
  "&": { height: "100%", background: "var(--page)" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-gutters": { background: "var(--panel)", color: "var(--soft)", borderColor: "var(--line)" },
  ".faulty": { background: "color-mix(in srgb, var(--danger) 22%, transparent)" },
});

/** In a shadow root CodeMirror needs no style element, which the page's policy would refuse. */
export function mount(host: HTMLElement, { text, label, onChange, onRun }: Options): Editor {
  const run = () => {
    onRun();
    return true;
  };
  const view = new EditorView({
    parent: host.shadowRoot ?? host.attachShadow({ mode: "open" }),
    doc: text,
    extensions: [
      [lineNumbers(), history(), marks, theme, syntaxHighlighting(colours)],
      [python(), indentUnit.of("    "), indentOnInput(), bracketMatching()],
      keymap.of([{ key: "Mod-Enter", run }, indentWithTab, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onChange(state.doc.toString());
      }),
    ],
  });
  const startOf = (line: number) => view.state.doc.line(Math.min(line, view.state.doc.lines)).from;
  return {
    mark(lines) {
      const starts = lines.map(startOf);
      const shown = starts.slice(0, 1).map((at) => EditorView.scrollIntoView(at, { y: "center" }));
      const ranges = starts.map((at) => FAULTY.range(at));
      view.dispatch({ effects: [setMarks.of(Decoration.set(ranges, true)), ...shown] });
    },
    goTo(line) {
      view.dispatch({ selection: { anchor: startOf(line) }, scrollIntoView: true });
      view.focus();
    },
    destroy: () => view.destroy(),
  };
}
