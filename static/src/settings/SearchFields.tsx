/** The form fields for a search's settings, drawn from the controls that the server declares. */

import { useContext, useRef, useState } from "preact/hooks";
import type { Control, Settings } from "../api/types";
import { text } from "../locales";
import { short } from "../locales/numbers";
import { defaultC, viewer } from "../state/lab";
import { Select } from "../ui/controls";
import { FormFault } from "../ui/marking";
import { controls, type Facts, isShown } from "./controls";
import { changedSettings, type Draft, factsOf, permitted, whyRuledOut } from "./draft";
import { Field } from "./Field";
import { FormulaEditor } from "./FormulaEditor";
import { controlWords, optionWords } from "./words";

const UNDER_MORE = ["select", "expand", "simulate", "backup", "final_move"] as const;

interface ControlProps {
  control: Control;
  draft: Draft;
  facts: Facts;
  set: (changes: Draft) => void;
}

function ChoiceField({ control, draft, facts, set }: ControlProps) {
  const { name } = control;
  const { title } = controlWords(control);
  const options = control.options.map(
    (each) =>
      [each, optionWords(control, each, facts).title, whyRuledOut(facts, name, each)] as const,
  );
  return (
    <Field
      name={`search.${name}`}
      label={title}
      help={optionWords(control, draft[name], facts).help}
      refusals={options.flatMap(([, option, reason]) =>
        reason ? text().optionRuledOut(option, reason) : [],
      )}
    >
      {(attributes) => (
        <Select
          {...attributes}
          label={title}
          value={draft[name]}
          options={options}
          onChange={(value) => set({ [name]: value })}
        />
      )}
    </Field>
  );
}

/** The default of c depends on the game's values. */
function aboutDefaultC(selection: Settings["selection"]): string {
  const { low, high, is_estimated } = viewer.summary.values;
  const sentence = is_estimated ? text().estimatedC : text().defaultC;
  return sentence(short(defaultC(viewer.summary, selection), 2), short(low), short(high));
}

function InputField({ control, draft, facts, set }: ControlProps) {
  const { name, kind } = control;
  const { title, help } = controlWords(control);
  const reason = whyRuledOut(facts, name);
  const more = name === "c" ? aboutDefaultC(draft.selection as Settings["selection"]) : "";
  const about = reason ? { refusals: [text().ruledOut(reason)] } : { help: help + more };
  return (
    <Field name={`search.${name}`} label={title} {...about}>
      {(attributes) =>
        kind === "switch" ? (
          <input
            {...attributes}
            type="checkbox"
            disabled={Boolean(reason)}
            checked={Boolean(draft[name])}
            onChange={(event) => set({ [name]: event.currentTarget.checked })}
          />
        ) : (
          <input
            {...attributes}
            inputMode={kind === "number" ? "decimal" : "text"}
            disabled={Boolean(reason)}
            value={String(draft[name] ?? "")}
            onInput={(event) => set({ [name]: event.currentTarget.value })}
          />
        )
      }
    </Field>
  );
}

function SettingField(props: ControlProps) {
  if (props.control.name === "formula") return <FormulaEditor {...props} />;
  return props.control.kind === "choice" ? <ChoiceField {...props} /> : <InputField {...props} />;
}

interface Props {
  draft: Draft;
  onPick: (changes: Draft) => void;
}

export function SearchFields({ draft: chosen, onPick: set }: Props) {
  const t = text();
  const draft = permitted(chosen);
  const facts = factsOf(draft);
  const [isMoreOpen, setMoreOpen] = useState(false);
  const [opening] = useState(chosen);
  const fault = useContext(FormFault);
  const refused = controls().find(({ name }) => fault?.field === `search.${name}`);
  // A control that was shown only for being refused stays while it is mended.
  const wasRefused = useRef(refused);
  wasRefused.current = refused ?? wasRefused.current;
  // A search that has a setting which is not on offer must be able to drop it.
  const isOffered = ({ name, is_offered }: Control) => is_offered || opening[name] || draft[name];
  const fieldsOf = (group: Control["group"]) =>
    controls()
      .filter((each) => each.group === group)
      .filter((each) => each === wasRefused.current || (isOffered(each) && isShown(each, facts)))
      .map((each) => <SettingField key={each.name} control={each} {...{ draft, facts, set }} />);
  const changed = changedSettings(draft);
  const changedUnderMore = controls().filter(
    ({ name, group }) => group !== "search" && changed.includes(name),
  ).length;
  return (
    <>
      <fieldset>
        <legend>{t.search}</legend>
        {fieldsOf("search")}
      </fieldset>
      <details
        class="more"
        open={isMoreOpen || (refused !== undefined && refused.group !== "search")}
        onToggle={(event) => setMoreOpen(event.currentTarget.open)}
      >
        <summary>{changedUnderMore ? t.moreChanged(changedUnderMore) : t.more}</summary>
        <div>
          {UNDER_MORE.map((group) => (
            <fieldset key={group} class={group}>
              <legend>{group === "final_move" ? t.setting.final_move : t.phases[group]}</legend>
              {fieldsOf(group)}
            </fieldset>
          ))}
        </div>
      </details>
    </>
  );
}
