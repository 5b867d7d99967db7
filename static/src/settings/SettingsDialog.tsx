/** The game's parameters, the seed and every search setting. */

import { useState } from "preact/hooks";
import type { Params, Summary } from "../api/types";
import { text } from "../locales";
import { readCount, readList, readNumber } from "../locales/numbers";
import { defaultC, games, opener, takesPositions } from "../state/lab";
import { create, searchWith } from "../state/workspaces";
import { FieldError, fromDraft, toDraft } from "./draft";
import { MapEditor } from "./MapEditor";
import { Field, SearchFields } from "./SearchFields";
import { SettingsForm } from "./SettingsForm";

/** What the form reads of a parameter's JSON Schema. */
interface ParamSchema {
  type?: string;
  minimum?: number;
  maximum?: number;
  enum?: number[];
}

function paramTitle(name: string): string {
  return text().params[name] ?? name;
}

function readParams(typed: Record<string, string>, schemas: Record<string, ParamSchema>): Params {
  const t = text();
  const entries = Object.entries(typed).map(([name, value]) => {
    const { type } = schemas[name] ?? {};
    if (type === "string") return [name, value];
    if (name === "map") return [name, value.split(", ")];
    const read =
      type === "array"
        ? readList(value)
        : type === "integer"
          ? (readCount(value) ?? readNumber(value))
          : readNumber(value);
    if (read === null) throw new FieldError(name, t.notANumber(paramTitle(name), value));
    return [name, read];
  });
  return Object.fromEntries(entries);
}

function allowed({ type, minimum, maximum, enum: options }: ParamSchema): string {
  if (type === "string") return text().outlineHelp;
  if (type === "array") return text().listHelp;
  return options ? options.join(", ") : text().rangeHelp(minimum ?? 0, maximum ?? 0);
}

export function SettingsDialog({ summary }: { summary: Summary }) {
  const t = text();
  const entry = games.value.find((game) => game.name === summary.game);
  const schemas = (entry?.params.properties ?? {}) as Record<string, ParamSchema>;
  const [params, setParams] = useState(() =>
    Object.fromEntries(
      Object.entries(summary.params).map(([name, value]) => [name, [value].flat().join(", ")]),
    ),
  );
  const [seed, setSeed] = useState(String(summary.seed));
  const [draft, setDraft] = useState(() => toDraft(summary.search));

  const apply = async () => {
    const request = {
      game: summary.game,
      params: readParams(params, schemas),
      search: fromDraft(draft),
    };
    const chosenSeed = readCount(seed);
    if (chosenSeed === null) throw new FieldError("seed", t.notANumber(t.seed, seed));
    const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
    if (!same(request.params, summary.params)) {
      // Other parameters may bring another scale, which a default c follows.
      const isDefault = request.search.c === defaultC(summary, request.search.selection);
      const search = { ...request.search, c: isDefault ? undefined : request.search.c };
      await create({ ...request, search, seed: chosenSeed });
    } else if (!same(request.search, summary.search) || chosenSeed !== summary.seed) {
      await searchWith(request.search, chosenSeed);
    }
  };

  return (
    <SettingsForm title={t.settings} note={t.settingsNote} action={t.apply} onApply={apply}>
      {(invalid) => (
        <>
          <fieldset>
            <legend>{t.game}</legend>
            {Object.entries(schemas).map(([name, schema]) =>
              name === "map" ? (
                <MapEditor
                  key={name}
                  rows={params.map?.split(", ") ?? []}
                  onChange={(rows) => setParams({ ...params, map: rows.join(", ") })}
                />
              ) : (
                <Field
                  key={name}
                  label={paramTitle(name)}
                  help={allowed(schema)}
                  invalid={invalid === name}
                >
                  {(id) =>
                    schema.type === "string" ? (
                      <textarea
                        id={id}
                        class="outline"
                        rows={10}
                        spellcheck={false}
                        wrap="off"
                        value={params[name]}
                        onInput={(event) =>
                          setParams({ ...params, [name]: event.currentTarget.value })
                        }
                      />
                    ) : (
                      <input
                        id={id}
                        value={params[name]}
                        onInput={(event) =>
                          setParams({ ...params, [name]: event.currentTarget.value })
                        }
                      />
                    )
                  }
                </Field>
              ),
            )}
            <Field label={t.seed} help={t.seedHelp} invalid={invalid === "seed"}>
              {(id) => (
                <input
                  id={id}
                  inputMode="numeric"
                  value={seed}
                  onInput={(event) => setSeed(event.currentTarget.value)}
                />
              )}
            </Field>
            <button type="button" hidden={!takesPositions(summary)} onClick={opener("position")}>
              {t.startPosition}…
            </button>
          </fieldset>
          <SearchFields draft={draft} invalid={invalid} onChange={setDraft} />
        </>
      )}
    </SettingsForm>
  );
}
