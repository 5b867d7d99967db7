/** The page's words. Every language must have each of the English entries, or tsc complains. */

import { signal } from "@preact/signals";
import { onSite } from "../site/status";
import { advice as enAdvice } from "./en/advice";
import { chance as enChance } from "./en/chance";
import { code as enCode } from "./en/code";
import { decision as enDecision } from "./en/decision";
import { exercises as enExercises } from "./en/exercises";
import { given as enGiven } from "./en/given";
import { go as enGo } from "./en/go";
import { graph as enGraph } from "./en/graph";
import { gumbel as enGumbel } from "./en/gumbel";
import { keeping as enKeeping } from "./en/keeping";
import { knowledge as enKnowledge } from "./en/knowledge";
import { links as enLinks } from "./en/links";
import { page as enPage } from "./en/page";
import { settings as enSettings } from "./en/settings";
import { site as enSite, withoutServer as enWithoutServer } from "./en/site";
import { steps as enSteps } from "./en/steps";
import { teach as enTeach, traces as enTraces } from "./en/teach";
import { variants as enVariants } from "./en/variants";
import { widening as enWidening } from "./en/widening";
import { namingControls } from "./fields";
import { advice as zhAdvice } from "./zh/advice";
import { chance as zhChance } from "./zh/chance";
import { code as zhCode } from "./zh/code";
import { decision as zhDecision } from "./zh/decision";
import { exercises as zhExercises } from "./zh/exercises";
import { given as zhGiven } from "./zh/given";
import { go as zhGo } from "./zh/go";
import { graph as zhGraph } from "./zh/graph";
import { gumbel as zhGumbel } from "./zh/gumbel";
import { keeping as zhKeeping } from "./zh/keeping";
import { knowledge as zhKnowledge } from "./zh/knowledge";
import { links as zhLinks } from "./zh/links";
import { page as zhPage } from "./zh/page";
import { settings as zhSettings } from "./zh/settings";
import { site as zhSite, withoutServer as zhWithoutServer } from "./zh/site";
import { steps as zhSteps } from "./zh/steps";
import { teach as zhTeach, traces as zhTraces } from "./zh/teach";
import { variants as zhVariants } from "./zh/variants";
import { widening as zhWidening } from "./zh/widening";

const en = {
  ...enPage,
  ...enSteps,
  ...enSettings,
  ...enTeach,
  ...enTraces,
  ...enChance,
  ...enVariants,
  ...enGraph,
  ...enGumbel,
  ...enGiven,
  ...enGo,
  ...enExercises,
  ...enKeeping,
  ...enKnowledge,
  ...enCode,
  ...enLinks,
  ...enDecision,
  ...enAdvice,
  ...enWidening,
  ...enSite,
  ...(onSite && enWithoutServer),
};
const zh: Messages = {
  ...zhPage,
  ...zhSteps,
  ...zhSettings,
  ...zhTeach,
  ...zhTraces,
  ...zhChance,
  ...zhVariants,
  ...zhGraph,
  ...zhGumbel,
  ...zhGiven,
  ...zhGo,
  ...zhExercises,
  ...zhKeeping,
  ...zhKnowledge,
  ...zhCode,
  ...zhLinks,
  ...zhDecision,
  ...zhAdvice,
  ...zhWidening,
  ...zhSite,
  ...(onSite && zhWithoutServer),
};

export type Messages = typeof en;

const languages = { en: namingControls(en), zh: namingControls(zh) };

export const language = signal<"en" | "zh">(navigator.language.startsWith("zh") ? "zh" : "en");

/** The built-in games are those whose titles have been translated. */
export function isBuiltIn(game: string): boolean {
  return Object.hasOwn(zh.gameTitles, game);
}

export function text(): Messages {
  return languages[language.value];
}
