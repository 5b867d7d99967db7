import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Camera } from "../../static/src/tree/camera";
import { MARGIN } from "../../static/src/tree/layout/arrange";
import type { Bounds, Box } from "../../static/src/tree/layout/shapes";

// So the camera is at its goal at once.
vi.mock("../../static/src/state/prefs", () => ({ reducedMotion: () => true }));

const PANE = { width: 800, height: 600 };
const LARGE = { left: -5000, right: 5000, top: 0, bottom: 4000 };

function cameraOver(bounds: Bounds): Camera {
  const camera = new Camera();
  camera.attach(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
  camera.size = PANE;
  camera.bounds = bounds;
  camera.show(1, 0);
  return camera;
}

function isInView(camera: Camera, { x, y, width, height }: Box): boolean {
  const [left, top] = camera.transform.value.apply([x - width / 2, y]);
  const [right, bottom] = camera.transform.value.apply([x + width / 2, y + height]);
  return Math.min(left, top, PANE.width - right, PANE.height - bottom) > -1e-6;
}

const cards = fc.record({
  x: fc.integer({ min: -4970, max: 4970 }),
  y: fc.nat(3900),
  width: fc.constant(60),
  height: fc.constant(100),
});

test("a drawing is shown with its middle in the pane's, a margin below the top", () => {
  const camera = cameraOver(LARGE);
  camera.show(2, 30);
  expect(camera.transform.value.apply([30, 0])).toEqual([PANE.width / 2, 2 * MARGIN]);
  expect(camera.following.value).toBe(true);
});

test("fitting brings a whole drawing into view, and stops following", async () => {
  const sides = fc.integer({ min: 50, max: 10_000 });
  await fc.assert(
    fc.property(fc.integer({ min: -999, max: 999 }), sides, sides, (x, width, height) => {
      const camera = cameraOver({
        left: x - width / 2,
        right: x + width / 2,
        top: 0,
        bottom: height,
      });
      camera.fit();
      expect(isInView(camera, { x, y: 0, width, height })).toBe(true);
      expect(camera.following.value).toBe(false);
    }),
  );
});

test("of a drawing too large to read, the part around a card is shown at reading size", async () => {
  await fc.assert(
    fc.property(cards, (card) => {
      const camera = cameraOver(LARGE);
      camera.survey(card, 1.2);
      expect([camera.transform.value.k, isInView(camera, card)]).toEqual([1.2, true]);
    }),
  );
});

test("revealing a card brings it into view, and moves nothing if it is there already", async () => {
  await fc.assert(
    fc.property(cards, (card) => {
      const camera = cameraOver(LARGE);
      const wasInView = isInView(camera, card);
      camera.reveal(card);
      expect([isInView(camera, card), camera.following.value]).toEqual([true, wasInView]);
    }),
  );
});

test("zooming leaves the top node where it is", () => {
  const camera = cameraOver(LARGE);
  const before = camera.transform.value.apply([0, 0]);
  camera.zoomBy(2);
  expect([camera.transform.value.k, camera.transform.value.apply([0, 0])]).toEqual([2, before]);
});

test("with the top node out of view, zooming leaves the middle of the pane where it is", () => {
  const camera = cameraOver(LARGE);
  camera.reveal({ x: 2000, y: 3000, width: 60, height: 100 });
  const middle = () => camera.transform.value.invert([PANE.width / 2, PANE.height / 2]);
  const before = middle();
  camera.zoomBy(0.5);
  expect(middle()).toEqual(before);
});

test("zooming out goes from boards to numbers to dots, and both ways have an end", () => {
  const camera = cameraOver(LARGE);
  const after = (factor: number) => {
    camera.zoomBy(factor);
    return [camera.transform.value.k, camera.level.value];
  };
  expect([0.5, 0.5, 1e-9, 1e9].map(after)).toEqual([
    [0.5, "numbers"],
    [0.25, "dots"],
    [0.03, "dots"],
    [expect.closeTo(4), "boards"],
  ]);
});
