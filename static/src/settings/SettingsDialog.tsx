/** The game's parameters, the seed and every search setting. */

import { useState } from "preact/hooks";
import type { Summary } from "../api/types";
import { type ExampleName, example, isExample } from "../given/examples";
import { OutlineEditor } from "../given/OutlineEditor";
import { text } from "../locales";
import { paramTitle } from "../locales/fields";
import { readCount } from "../locales/numbers";
import { isSame } from "../state/identity";
import { games, opener, settingRules, takesPositions } from "../state/lab";
import { searchWith } from "../state/replacing";
import { Select } from "../ui/controls";
import { type Fault, NotANumber } from "../ui/marking";
import { changeParams } from "./carrying";
import { edited, fromDraft, toDraft } from "./draft";
import { Field } from "./Field";
import { MapEditor } from "./MapEditor";
import { type Edits, keepEdits, ownTree, unappliedEdits } from "./own";
import { GRIDS, type ParamSchema, readableParams, readParams, toTyped } from "./params";
import { setAside } from "./presets";
import { SearchFields } from "./SearchFields";
import { SettingsForm, Unapplied } from "./SettingsForm";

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

/** Edits that are closed without being applied are there when the dialog opens again. */
export function SettingsDialog({ summary }: { summary: Summary }) {
  const t = text();
  const entry = games.value.find((game) => game.name === summary.game);
  const schemas = (entry?.params.properties ?? {}) as Record<string, ParamSchema>;
  const edits = unappliedEdits(summary);
  const [isResumed, setResumed] = useState(Object.keys(edits).length > 0);
  const [mistake, setMistake] = useState<Fault | null>(null);
  const { params = toTyped(summary.params), seed = String(summary.seed), picks = {} } = edits;
  const draft = edited(toDraft(summary.search), picks);
  const edit = (changes: Edits) => keepEdits(summary, { ...unappliedEdits(summary), ...changes });
  const set = (name: string) => (value: string) => edit({ params: { ...params, [name]: value } });
  // A stored outline keeps the syntax that it was read in, but only until it is edited.
  const { syntax: _, ...withoutSyntax } = params;
  const setOutline = (outline: string) => edit({ params: { ...withoutSyntax, outline } });

  const apply = async () => {
    const [read, search] = [readParams(params, schemas), fromDraft(draft)];
    const chosenSeed = readCount(seed);
    if (chosenSeed === null) throw new NotANumber("seed", seed, true);
    setAside(summary);
    if (!isSame(read, readParams(toTyped(summary.params), schemas)))
      await changeParams({ params: read, search, seed: chosenSeed }, Object.keys(picks));
    else if (!isSame(search, summary.search) || chosenSeed !== summary.seed)
      await searchWith(search, chosenSeed);
    keepEdits(summary, null);
  };
  const discard = () => {
    keepEdits(summary, null);
    setResumed(false);
  };

  const defaults = Object.fromEntries(
    Object.entries(schemas).map(([name, schema]) => [name, schema.default]),
  );
  /** The tree that is in the editor stays within reach, unless it is only an example. */
  const replaceTree = (tree: Edits) => {
    if (params.outline?.trim() && !isExample(params.outline, defaults))
      ownTree.value = { params, picks: draft };
    edit(tree);
  };
  const startFrom = (name: ExampleName) => {
    const plain = settingRules.value?.defaults[0] ?? summary.search;
    replaceTree({
      params: toTyped({ ...defaults, ...example(name).params }),
      picks: toDraft({ ...plain, ...example(name).search }),
    });
  };
  const own = ownTree.value?.params?.outline === params.outline ? null : ownTree.value;

  return (
    <SettingsForm
      title={t.settings}
      note={t.settingsNote}
      action={t.apply}
      onApply={apply}
      mistake={mistake}
    >
      {isResumed && <Unapplied onDiscard={discard} />}
      {summary.given && (
        <OutlineEditor
          outline={params.outline ?? ""}
          params={readableParams(params, schemas)}
          onChange={setOutline}
          onDrop={(outline) => replaceTree({ params: { ...withoutSyntax, outline } })}
          onExample={startFrom}
          onOwn={own ? () => replaceTree(own) : undefined}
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
              onInput={(event) => edit({ seed: event.currentTarget.value })}
            />
          )}
        </Field>
        <button type="button" hidden={!takesPositions(summary)} onClick={opener("position")}>
          {t.startPosition}…
        </button>
      </fieldset>
      <SearchFields draft={draft} onPick={(changes) => edit({ picks: { ...picks, ...changes } })} />
    </SettingsForm>
  );
}
