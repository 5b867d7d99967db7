import "./styles/base.css";
import "./styles/layout.css";
import "./styles/boards.css";
import "./styles/tree-pane.css";
import "./styles/drawing.css";
import "./styles/chance.css";
import "./styles/widening.css";
import "./styles/decision.css";
import "./styles/game-panel.css";
import "./styles/board-column.css";
import "./styles/step-panel.css";
import "./styles/graph.css";
import "./styles/analysis.css";
import "./styles/dialogs.css";
import "./styles/given.css";
import "./styles/code.css";
import "./styles/glossary.css";
import "./styles/teach.css";
import "./styles/traces.css";
import "./styles/worksheet.css";
import "./styles/exercises.css";
import "./styles/slides.css";
import "./styles/small-screens.css";
import "./styles/links.css";
import "./styles/site.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { App } from "./app/App";
import { start } from "./app/address";
import { openDropped } from "./app/files";
import { keepTwinInStep } from "./classroom/compare";
import { leadFollowers } from "./classroom/lead";
import { isPrinting } from "./exercises/Paper";
import { language } from "./locales";
import { Site, startSite } from "./site/screen/Site";
import { onSite } from "./site/status";
import { worksheet } from "./state/activity";
import { keepEnginePlaying } from "./state/engine";
import { keepHindsight } from "./state/hindsight";
import { presenting } from "./state/lab";
import { dark, rememberChoices } from "./state/prefs";
import { followGrowingTrace } from "./traces/live";

rememberChoices();
effect(() => {
  document.documentElement.lang = language.value === "zh" ? "zh-CN" : "en";
  document.documentElement.dataset.theme =
    dark.value && !worksheet.value && !isPrinting.value ? "dark" : "light";
  document.documentElement.classList.toggle("presenting", presenting.value);
});

addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openDropped(event.dataTransfer);
});

const root = document.getElementById("app") ?? document.body;
root.replaceChildren();
if (onSite) startSite();
render(
  onSite ? (
    <Site>
      <App />
    </Site>
  ) : (
    <App />
  ),
  root,
);
start();
keepEnginePlaying();
keepHindsight();
keepTwinInStep();
leadFollowers();
void followGrowingTrace();
