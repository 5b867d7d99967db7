/** The frame of the screens that show no workspace. */

import { Assign } from "../exercises/Assign";
import type { Desk as Wanted } from "../exercises/desk";
import { Homework } from "../exercises/Homework";
import { Practice } from "../exercises/Practice";
import { text } from "../locales";
import { viewer } from "../state/lab";
import { tasks } from "../state/tasks";
import { FilePicker, pickFiles } from "./FilePicker";
import { LanguageButton } from "./Header";

export function Desk({ desk }: { desk: Wanted }) {
  const id = viewer.isOpen && viewer.summary.id;
  return (
    <>
      <header class="top-bar unprinted">
        <h1>MCTS Lab</h1>
        <a href={id ? `#w=${id}` : "#"}>{text().toTheLab}</a>
        <div class="extras">
          <LanguageButton />
        </div>
        <FilePicker multiple={desk.name === "assign"} />
      </header>
      <main class="desk" aria-busy={tasks.value > 0}>
        {desk.name === "practice" ? (
          <Practice {...desk} />
        ) : desk.name === "homework" ? (
          <Homework homework={desk.homework} pick={pickFiles} />
        ) : (
          <Assign homework={desk.homework} pick={pickFiles} />
        )}
      </main>
    </>
  );
}
