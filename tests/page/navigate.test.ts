import { expect, test } from "vitest";
import { Viewer } from "../../static/src/state/viewer";
import { arrangeTidily } from "../../static/src/tree/layout/tidy";
import { backToPath, focusOn, togglePrincipal, unfold, walk } from "../../static/src/tree/navigate";
import { drawn, sceneAfter } from "./scenes";

//      0
//   2     1      node 1 has more visits, and the later action
//   3    5 4
const SCENE = sceneAfter(drawn([1], [0], [0, 0], [1, 1], [1, 0]));
const { cards } = arrangeTidily(SCENE.tree.nodes, { face: "tall", width: 50, height: 80, gap: 20 });

async function viewerOfScene(): Promise<Viewer> {
  const viewer = new Viewer();
  viewer.recording = { first: SCENE.iteration, scenes: [SCENE] };
  await viewer.open({ ...SCENE.summary, iterations: SCENE.iteration });
  return viewer;
}

function press(viewer: Viewer, key: string, places = cards) {
  const event = new KeyboardEvent("keydown", { key, cancelable: true });
  walk(viewer, places, event);
  return { node: viewer.inspected.value, isTaken: event.defaultPrevented };
}

test.each([
  ["down enters at the top, and then takes the most visited child", "Down Down", 1],
  ["up goes to the parent", "Down Down Left Down Up", 2],
  ["right crosses to the next family on the level", "Down Down Left Down Right", 5],
  ["the end of a level stops the walk", "Down Down Right Right", 1],
  ["the top stops the walk", "Down Up", 0],
])("%s", async (_, arrows, node) => {
  const viewer = await viewerOfScene();
  const presses = arrows.split(" ").map((arrow) => press(viewer, `Arrow${arrow}`));
  expect(presses.at(-1)).toEqual({ node, isTaken: true });
});

test("a node that is not drawn is passed over", async () => {
  const viewer = await viewerOfScene();
  const places = new Map([...cards].filter(([id]) => id !== 1));
  press(viewer, "Enter", places);
  expect(press(viewer, "ArrowDown", places).node).toBe(2);
});

test("other keys, and sideways arrows before a node is chosen, are left to the page", async () => {
  const viewer = await viewerOfScene();
  expect(press(viewer, "ArrowRight")).toEqual({ node: null, isTaken: false });
  press(viewer, "Enter");
  expect(press(viewer, "r")).toEqual({ node: 0, isTaken: false });
});

test("focusing folds what was unfolded, and going back to the path undoes everything", () => {
  const viewer = new Viewer();
  unfold(viewer, 1);
  unfold(viewer, 2);
  togglePrincipal(viewer);
  expect(viewer.outlook).toMatchObject({ focus: 0, opened: [1, 2], principal: true });
  focusOn(viewer, 2);
  expect(viewer.outlook).toMatchObject({ focus: 2, opened: [], principal: true });
  backToPath(viewer);
  expect(viewer.outlook).toEqual(new Viewer().outlook);
});
