/** Saving the drawn tree. */

import { address, fetchText } from "../api/client";
import { basePath, type Scene } from "../state/scenes";
import { download } from "../ui/download";

export const FORMATS = ["svg", "png", "dot", "json"] as const;

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 12;
/** Browsers refuse a canvas much larger than this on a side. */
const MAX_PIXELS = 8000;
/** A label may hold characters that no XML file can. */
const NOT_XML = /(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;
const LOOKS = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap"],
  ...["stroke-linejoin", "opacity", "paint-order", "text-anchor", "dominant-baseline"],
  ...["font-family", "font-size", "font-weight"],
];

/** A copy that needs no style sheet. */
function standalone(world: SVGGElement): { markup: string; width: number; height: number } {
  const box = world.getBBox();
  const [x, y] = [box.x - MARGIN, box.y - MARGIN];
  const [width, height] = [box.width + 2 * MARGIN, box.height + 2 * MARGIN];
  const copy = (source: Element): Element => {
    const target = document.createElementNS(SVG, source.localName);
    for (const { name, value } of source.attributes) {
      if (name !== "style" && name !== "class") target.setAttribute(name, value);
    }
    const looks = getComputedStyle(source);
    for (const name of LOOKS) target.setAttribute(name, looks.getPropertyValue(name));
    const moved = (source as SVGElement).style.transform;
    if (moved) target.setAttribute("transform", moved.replaceAll("px", ""));
    target.append(
      ...[...source.childNodes].map((child) =>
        child instanceof Element ? copy(child) : child.cloneNode(),
      ),
    );
    return target;
  };
  const make = (name: string, attributes: object) => {
    const element = document.createElementNS(SVG, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
    return element;
  };
  const content = copy(world);
  content.removeAttribute("transform");
  const svg = make("svg", { viewBox: `${x} ${y} ${width} ${height}`, width, height });
  const fill = getComputedStyle(document.body).backgroundColor;
  svg.append(make("rect", { x, y, width, height, fill }), content);
  const markup = new XMLSerializer().serializeToString(svg).replace(NOT_XML, "\ufffd");
  return { markup, width, height };
}

async function picture(world: SVGGElement, format: "svg" | "png"): Promise<Blob> {
  const { markup, width, height } = standalone(world);
  const vector = new Blob([markup], { type: "image/svg+xml" });
  if (format === "svg") return vector;
  const image = new Image();
  image.src = URL.createObjectURL(vector);
  await image.decode();
  const scale = Math.min(2, MAX_PIXELS / Math.max(width, height));
  const canvas = new OffscreenCanvas(width * scale, height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob({ type: "image/png" });
}

export async function exportTree(
  format: (typeof FORMATS)[number],
  scene: Scene,
  pane: Element | null,
): Promise<void> {
  const name = `${scene.summary.game}-iteration-${scene.iteration}.${format}`;
  const world = pane?.querySelector<SVGGElement>(".world");
  if (format === "dot" || format === "json") {
    const route = `${basePath(scene.summary)}/${format === "dot" ? "tree.dot" : "tree"}`;
    download(new Blob([await fetchText(address(route, scene.treeQuery))]), name);
  } else if (world) {
    download(await picture(world, format), name);
  }
}
