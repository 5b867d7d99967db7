/** A given tree's outline, with its picture beside it and each mistake marked at its line. */

import { useEffect, useId, useRef, useState } from "preact/hooks";
import type { OutlineReading, Params } from "../api/types";
import { text } from "../locales";
import { fieldIn, labelled } from "../locales/fields";
import { useTyped } from "../state/useTyped";
import { Scroll } from "../ui/controls";
import { onDroppedText } from "../ui/dropping";
import { type Fault, faultOf, useMarks } from "../ui/marking";
import { EXAMPLES, type ExampleName } from "./examples";
import { OutlinePicture } from "./OutlinePicture";

interface Props {
  outline: string;
  /** All the parameters, as far as they can be read. */
  params: Params;
  onChange: (outline: string) => void;
  /** Is given the text of a file that was dropped on the editor. */
  onDrop: (outline: string) => void;
  onExample: (name: ExampleName) => void;
  /** Brings back a typed tree that an example or a file has replaced, if there is one. */
  onOwn?: () => void;
  /** Is told of a mistake in another of the parameters, so that its control can be marked. */
  onMistake: (fault: Fault | null) => void;
}

/** While there is a mistake, the last picture stays. */
function useReading(params: Params): OutlineReading | null {
  const [reading, setReading] = useState<OutlineReading | null>(null);
  useTyped<OutlineReading>("outlines", { params }, (reply) =>
    setReading((old) => (reply.mistake && old ? { ...old, mistake: reply.mistake } : reply)),
  );
  return reading;
}

export function OutlineEditor(props: Props) {
  const { outline, params, onChange, onDrop, onExample, onOwn, onMistake } = props;
  const t = text();
  const reading = useReading(params);
  const [scrolled, setScrolled] = useState(0);
  const box = useRef<HTMLTextAreaElement>(null);
  const lines = outline.split("\n");
  const remarks = reading?.mistake ? [reading.mistake] : (reading?.doubts ?? []);
  const marked = remarks.flatMap(({ line }) => line ?? []);
  const kind = reading?.mistake ? "mistake" : "doubt";
  const remarksId = useId();
  const param = fieldIn(reading?.mistake?.message ?? "");
  const marks = useMarks("params.outline", reading?.mistake && !param ? remarksId : undefined);
  useEffect(() => onMistake(faultOf(param && `params.${param}`, remarksId)), [param]);
  const goTo = (line: number) => {
    const end = lines.slice(0, line).join("\n").length;
    if (!box.current) return;
    box.current.setSelectionRange(end, end);
    box.current.focus();
    box.current.scrollTop = (box.current.scrollHeight * (line - 4)) / lines.length;
  };
  return (
    <div class="outline-editor" {...onDroppedText(onDrop)}>
      <div class="examples">
        {t.startFrom}
        {(Object.keys(EXAMPLES) as ExampleName[]).map((name) => (
          <button key={name} type="button" onClick={() => onExample(name)}>
            {t.outlineExamples[name]}
          </button>
        ))}
        {onOwn && (
          <button type="button" onClick={onOwn}>
            {t.ownTree}
          </button>
        )}
      </div>
      <div class="lined">
        <div aria-hidden="true" style={{ translate: `0 ${-scrolled}px` }}>
          {marked.map((line) => (
            <i key={line} class={kind} data-line={line} style={{ "--line": line }} />
          ))}
          <pre>{lines.map((_, index) => index + 1).join("\n")}</pre>
        </div>
        <textarea
          ref={box}
          class="outline"
          aria-label={t.params.outline}
          {...marks}
          spellcheck={false}
          wrap="off"
          value={outline}
          onInput={(event) => onChange(event.currentTarget.value)}
          onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
        />
      </div>
      <Scroll label={t.outlinePicture} class={`outline-picture ${reading?.mistake ? "stale" : ""}`}>
        {reading && reading.nodes.length > 0 && (
          <OutlinePicture
            nodes={reading.nodes}
            players={Number(params.players)}
            hasSums={reading.has_sums}
            doubted={reading.mistake ? [] : marked}
            onPick={goTo}
          />
        )}
      </Scroll>
      <div id={remarksId} class="remarks" aria-live="polite">
        {remarks.map(({ line, message }) => (
          <p key={message} class={kind}>
            {labelled(t.fromServer(message), message, t, "params.").replace(
              /^line (.*)/,
              "Line $1.",
            )}{" "}
            {line !== null && lines.length > 12 && (
              <button type="button" class="link" onClick={() => goTo(line)}>
                {t.showLine}
              </button>
            )}
          </p>
        ))}
        {reading && reading.total_nodes > reading.nodes.length && (
          <p class="note">{t.partOfOutline(reading.nodes.length, reading.total_nodes)}</p>
        )}
        {!remarks.length && <p class="note">{t.outlineHelp}</p>}
      </div>
    </div>
  );
}
