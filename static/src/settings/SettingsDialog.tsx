/** The game's parameters, the seed and every search setting. */

import { useState } from "preact/hooks";
import type { Summary } from "../api/types";
import { type ExampleName, example } from "../given/examples";
import { OutlineEditor } from "../given/OutlineEditor";
import { text } from "../locales";
import { paramTitle } from "../locales/fields";
import { readCount } from "../locales/numbers";
import { defaultC, games, opener, settingRules, takesPositions } from "../state/lab";
import { create, searchWith } from "../state/workspaces";
import { Select } from "../ui/controls";
import { type Fault, NotANumber } from "../ui/marking";
import { fromDraft, toDraft } from "./draft";
import { Field } from "./Field";
import { MapEditor } from "./MapEditor";
import { GRIDS, type ParamSchema, readableParams, readParams, toTyped } from "./params";
import { SearchFields } from "./SearchFields";
import { SettingsForm } from "./SettingsForm";

interface ParamProps {
  name: string;
  schema: ParamSchema;
  value: string;
  onChange: (value: string) => void;
}

function ParamField({ name, schema, value, onChange }: ParamProps) {
  const t = text();
  const { type, minimum = 0, maximum = 0, enum: options } = schema;
  const help =
    t.paramHelp[name] ??
    (options ? "" : type === "array" ? t.listHelp : t.rangeHelp(minimum, maximum));
  return (
    <Field name={`params.${name}`} label={paramTitle(name, t)} help={help}>
      {(attributes) =>
        options && type === "string" ? (
          <Select
            {...attributes}
            label={paramTitle(name, t)}
            value={value}
            options={options.map(String).map((each) => [each, t.paramOptions[each] ?? each])}
            onChange={onChange}
          />
        ) : (
          <input
            {...attributes}
            value={value}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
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
  const [mistake, setMistake] = useState<Fault | null>(null);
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
    if (chosenSeed === null) throw new NotANumber("seed", seed);
    const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
    if (!same(request.params, readParams(toTyped(summary.params), schemas))) {
      // Other parameters may bring other defaults, which a setting that had the game's follows.
      const own = { ...summary.widenings, c: defaultC(summary, request.search.selection) };
      const chosen = Object.entries(request.search).filter(
        ([name, value]) => !same(value, own[name as keyof typeof own]),
      );
      await create({ ...request, search: Object.fromEntries(chosen), seed: chosenSeed });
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
    <SettingsForm
      title={t.settings}
      note={t.settingsNote}
      action={t.apply}
      onApply={apply}
      mistake={mistake}
    >
      {summary.given && (
        <OutlineEditor
          outline={params.outline ?? ""}
          params={readableParams(params, schemas)}
          onChange={setOutline}
          onExample={startFrom}
          onMistake={setMistake}
        />
      )}
      <fieldset>
        <legend>{t.game}</legend>
        {params.map !== undefined && (
          <MapEditor
            map={params.map}
            rewards={params.rewards ?? ""}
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
              onChange={set(name)}
            />
          ))}
        <Field label={t.seed} help={t.seedHelp} name="seed">
          {(attributes) => (
            <input
              {...attributes}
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
      <SearchFields draft={draft} onChange={setDraft} />
    </SettingsForm>
  );
}
