/** A grid world's map, edited by clicking its cells or as text, and its rewards. */

import { useContext, useState } from "preact/hooks";
import { text } from "../locales";
import { paramTitle } from "../locales/fields";
import { readList, significant } from "../locales/numbers";
import { Select } from "../ui/controls";
import { onDroppedText } from "../ui/dropping";
import { FormFault } from "../ui/marking";
import { Field } from "./Field";

const MARKS = ["#", ".", "S", "+", "-"] as const;
/** A larger map's cells would be too small to click. */
const LONGEST_SIDE = 16;
const CLICKABLE_ROW = new RegExp(`^[#.S+-]{1,${LONGEST_SIDE}}$`);

/** There is only one start, so placing it moves it. */
function withMark(rows: string[], row: number, column: number, mark: string): string[] {
  return rows
    .map((marks) => (mark === "S" ? marks.replace("S", ".") : marks))
    .map((marks, at) =>
      at === row ? marks.slice(0, column) + mark + marks.slice(column + 1) : marks,
    );
}

function resized(rows: string[], height: number, width: number): string[] {
  const cut = Array.from({ length: height }, (_, row) =>
    (rows[row] ?? "").slice(0, width).padEnd(width, "."),
  );
  return cut.join("").includes("S") ? cut : withMark(cut, height - 1, 0, "S");
}

/** The rows of a grid of rewards. The server reads more forms, so a doubtful row is left unread. */
function rewardRows(typed: string): (number[] | null)[] {
  const lines = typed.trim().split(/\s*\n\s*/);
  return lines.filter((line) => /\d/.test(line)).map(readList);
}

interface CellsProps {
  rows: string[];
  /** As they were typed. */
  rewards: string;
  onChange: (rows: string[]) => void;
}

function Cells({ rows, rewards, onChange }: CellsProps) {
  const t = text();
  const [brush, setBrush] = useState<string>(MARKS[0]);
  const width = rows[0]?.length ?? 1;
  const paid = rewardRows(rewards);
  const face = (mark: (typeof MARKS)[number], row: number, column: number) => {
    if (mark !== "+" && mark !== "-") return mark === "S" ? "●" : "";
    if (!rewards.trim()) return mark === "+" ? "+1" : "−1";
    const isAligned = paid.length === rows.length && paid[row]?.length === width;
    const reward = isAligned ? paid[row]?.[column] : undefined;
    return reward === undefined ? "?" : `${reward > 0 ? "+" : ""}${significant(reward, 3)}`;
  };
  const sides = (name: string) =>
    Array.from({ length: LONGEST_SIDE }, (_, less) => [less + 1, `${name}: ${less + 1}`] as const);
  return (
    <>
      <div class="buttons">
        {MARKS.map((mark) => (
          <button
            key={mark}
            type="button"
            aria-pressed={mark === brush}
            onClick={() => setBrush(mark)}
          >
            {t.cellKinds[mark]}
          </button>
        ))}
      </div>
      <div class="cells" style={{ gridTemplateColumns: `repeat(${width}, minmax(0, 2.4rem))` }}>
        {rows.flatMap((marks, row) =>
          ([...marks] as (typeof MARKS)[number][]).map((mark, column) => {
            const name = `${String.fromCharCode(97 + column)}${row + 1}`;
            return (
              <button
                key={name}
                type="button"
                data-mark={mark}
                aria-label={`${name}: ${t.cellKinds[mark]}`}
                onClick={() =>
                  onChange(
                    withMark(rows, row, column, mark === brush && mark !== "S" ? "." : brush),
                  )
                }
              >
                {face(mark, row, column)}
              </button>
            );
          }),
        )}
      </div>
      <div class="buttons">
        <Select
          label={t.mapSize.rows}
          value={rows.length}
          options={sides(t.mapSize.rows)}
          onChange={(height) => onChange(resized(rows, height, width))}
        />
        <Select
          label={t.mapSize.columns}
          value={width}
          options={sides(t.mapSize.columns)}
          onChange={(columns) => onChange(resized(rows, rows.length, columns))}
        />
      </div>
      <small>{t.mapHelp}</small>
    </>
  );
}

interface Props {
  map: string;
  rewards: string;
  onChange: (name: "map" | "rewards", typed: string) => void;
}

export function MapEditor({ onChange, ...typed }: Props) {
  const t = text();
  const rows = typed.map.trim().split(/\s*\n\s*/);
  const isClickable =
    rows.length <= LONGEST_SIDE &&
    rows.every((row) => row.length === rows[0]?.length && CLICKABLE_ROW.test(row));
  const isRefused = useContext(FormFault)?.field === "params.map";
  const needsText = !isClickable || typed.rewards !== "" || isRefused;
  const [isText, setText] = useState(needsText);
  if (needsText && !isText) setText(true);
  return (
    <div
      class="map-editor"
      {...onDroppedText((dropped) => onChange(/\d/.test(dropped) ? "rewards" : "map", dropped))}
    >
      {isClickable && (
        <Cells
          rows={rows}
          rewards={typed.rewards}
          onChange={(each) => onChange("map", each.join("\n"))}
        />
      )}
      <button type="button" hidden={isText} onClick={() => setText(true)}>
        {t.mapAsText}
      </button>
      {(isText ? (["map", "rewards"] as const) : []).map((name) => (
        <Field
          key={name}
          name={`params.${name}`}
          label={paramTitle(name, t)}
          help={t.paramHelp[name] ?? ""}
        >
          {(attributes) => (
            <textarea
              {...attributes}
              class="rows"
              rows={Math.min(Math.max(rows.length, 3), 10)}
              spellcheck={false}
              wrap="off"
              value={typed[name]}
              onInput={(event) => onChange(name, event.currentTarget.value)}
            />
          )}
        </Field>
      ))}
    </div>
  );
}
