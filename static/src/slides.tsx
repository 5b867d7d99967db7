/** The script inside an exported file of slides. */

import { render } from "preact";
import { noteKeys } from "./api/keys";
import { language } from "./locales";
import { readDeck } from "./slides/deck";
import { Slides } from "./slides/Slides";
import { viewer } from "./state/lab";
import { jump } from "./state/player";
import { valuesFor } from "./state/viewer";
import { TIME_KEYS } from "./transport/keys";
import { onKeys } from "./ui/keys";

void readDeck().then(async ({ summary, scenes, ...deck }) => {
  const start = { iteration: scenes[0]?.iteration ?? 1, phase: "select" } as const;
  noteKeys(summary);
  language.value = deck.language;
  valuesFor.value = deck.valuesFor;
  document.documentElement.lang = deck.language === "zh" ? "zh-CN" : "en";
  document.documentElement.dataset.theme = deck.isDark ? "dark" : "light";
  viewer.recording = {
    first: start.iteration,
    scenes: scenes.map((scene) => ({ ...scene, summary })),
  };
  await viewer.open(summary, start);
  onKeys({ ...TIME_KEYS, Home: () => jump(start) });
  render(<Slides />, document.getElementById("app") ?? document.body);
});
