/** Selection in motion: a stroke runs down the path, level by level, and fades. */

import type { Link } from "../layout/shapes";
import { linkPath } from "./Drawing";

const LEVEL_MS = 220;
const LONGEST_MS = 900;

/** It plays once, when it is first drawn, and ends at once when it is taken away. */
export function Descent({ path, links }: { path: number[]; links: Link[] }) {
  const onPath = new Set(path);
  const steps = links.filter(({ child }) => onPath.has(child ?? -1));
  const each = Math.min(LEVEL_MS, LONGEST_MS / steps.length);
  return (
    <g class="descent">
      {steps.map((link, level) => (
        <path
          key={link.key}
          d={linkPath(link)}
          pathLength={1}
          style={{ animationDuration: `${2 * each}ms`, animationDelay: `${level * each}ms` }}
        />
      ))}
    </g>
  );
}
