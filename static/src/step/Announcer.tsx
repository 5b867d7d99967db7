import { isRecalling } from "../state/hindsight";
import { viewer } from "../state/lab";
import { playing } from "../state/player";
import { progress } from "../state/runs";
import type { Scene } from "../state/scenes";
import { tasks } from "../state/tasks";
import { marking } from "./marking";
import { narrate } from "./narration";

/** Screen readers hear each step, but not the flood of autoplay or a long run. */
export function Announcer({ scene, ...marks }: { scene: Scene; "data-address"?: string }) {
  return (
    <p
      class="announcer"
      aria-live={playing.value || progress.value ? "off" : "polite"}
      data-busy={
        tasks.value > 0 || viewer.isLoading.value || isRecalling.value || marking.value > 0
      }
      {...marks}
    >
      {narrate(scene, viewer.frame.value)}
    </p>
  );
}
