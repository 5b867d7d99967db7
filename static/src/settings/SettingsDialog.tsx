/** The game's parameters, the seed and every search setting. */

import { useState } from "preact/hooks";
import type { Summary } from "../api/types";
import { type ExampleName, example } from "../given/examples";
import { OutlineEditor } from "../given/OutlineEditor";
import { text } from "../locales";
import { readCount } from "../locales/numbers";
import { defaultC, games, opener, settingRules, takesPositions } from "../state/lab";
import { create, searchWith } from "../state/workspaces";
import { Select } from "../ui/controls";
import { FieldError, fromDraft, toDraft } from "./draft";
import { MapEditor } from "./MapEditor";
import { GRIDS, type ParamSchema, paramTitle, readableParams, readParams, toTyped } from "./params";
import { Field, SearchFields } from "./SearchFields";
import { SettingsForm } from "./SettingsForm";

interface ParamProps {
  name: string;
  schema: ParamSchema;
  value: string;
  invalid: boolean;
  onChange: (value: string) => void;
}

function ParamField({ name, schema, value, invalid, onChange }: ParamProps) {
  const t = text();
  const { type, minimum = 0, maximum = 0, enum: options } = schema;
  const help =
    t.paramHelp[name] ??
    (options ? "" : type === "array" ? t.listHelp : t.rangeHelp(minimum, maximum));
  return (
    <Field label={paramTitle(name)} help={help} invalid={invalid}>
      {(id) =>
        options && type === "string" ? (
          <Select
            id={id}
            label={paramTitle(name)}
            value={value}
            options={options.map(String).map((each) => [each, t.paramOptions[each] ?? each])}
            onChange={onChange}
          />
        ) : (
          <input id={id} value={value} onInput={(event) => onChange(event.currentTarget.value)} />
        )
      }
    </Field>
  );
}

export function SettingsDialog({ summary }: { summary: Summary }) {
  const t = text();
  const entry = games.value.find((game) => game.name === summary.game);
  const schemas = (entry?.params.properties ?? {}) as Record<string, ParamSchema>;
  const [params, setParams] = useState(() => toTyped(summary.params));
  const [seed, setSeed] = useState(String(summary.seed));
  const [draft, setDraft] = useState(() => toDraft(summary.search));
  const set = (name: string) => (value: string) => setParams((old) => ({ ...old, [name]: value }));
  // A stored outline keeps the syntax that it was read in, but only until it is edited.
  const setOutline = (outline: string) =>
    setParams(({ syntax: _, ...old }) => ({ ...old, outline }));

  const apply = async () => {
    const request = {
      game: summary.game,
      params: readParams(params, schemas),
      search: fromDraft(draft),
    };
    const chosenSeed = readCount(seed);
    if (chosenSeed === null) throw new FieldError("seed", t.notANumber(t.seed, seed));
    const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
    if (!same(request.params, readParams(toTyped(summary.params), schemas))) {
      // Other parameters may bring another scale, which a default c follows.
      const isDefault = request.search.c === defaultC(summary, request.search.selection);
      const search = { ...request.search, c: isDefault ? undefined : request.search.c };
      if (same(search.outcome_widening, summary.widenings.outcome_widening))
        search.outcome_widening = null;
      await create({ ...request, search, seed: chosenSeed });
    } else if (!same(request.search, summary.search) || chosenSeed !== summary.seed) {
      await searchWith(request.search, chosenSeed);
    }
  };

  const startFrom = (name: ExampleName) => {
    const defaults = Object.entries(schemas).map(([each, schema]) => [each, schema.default]);
    setParams(toTyped({ ...Object.fromEntries(defaults), ...example(name).params }));
    const plain = settingRules.value?.defaults[0] ?? summary.search;
    setDraft(toDraft({ ...plain, ...example(name).search }));
  };

  return (
    <SettingsForm title={t.settings} note={t.settingsNote} action={t.apply} onApply={apply}>
      {(invalid) => (
        <>
          {summary.given && (
            <OutlineEditor
              outline={params.outline ?? ""}
              params={readableParams(params, schemas)}
              onChange={setOutline}
              onExample={startFrom}
            />
          )}
          <fieldset>
            <legend>{t.game}</legend>
            {params.map !== undefined && (
              <MapEditor
                map={params.map}
                rewards={params.rewards ?? ""}
                invalid={invalid}
                onChange={(name, value) => set(name)(value)}
              />
            )}
            {Object.entries(schemas)
              .filter(([name]) => !["outline", "syntax", ...GRIDS].includes(name))
              .map(([name, schema]) => (
                <ParamField
                  key={name}
                  name={name}
                  schema={schema}
                  value={params[name] ?? ""}
                  invalid={invalid === name}
                  onChange={set(name)}
                />
              ))}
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
