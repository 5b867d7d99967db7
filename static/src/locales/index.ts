/** The page's words. Every language must have each of the English entries, or tsc complains. */

import { language } from "../state/prefs";
import { page as enPage } from "./en/page";
import { settings as enSettings } from "./en/settings";
import { steps as enSteps } from "./en/steps";
import { page as zhPage } from "./zh/page";
import { settings as zhSettings } from "./zh/settings";
import { steps as zhSteps } from "./zh/steps";

const en = { ...enPage, ...enSteps, ...enSettings };
const zh: Messages = { ...zhPage, ...zhSteps, ...zhSettings };

export type Messages = typeof en;

export function text(): Messages {
  return language.value === "zh" ? zh : en;
}
