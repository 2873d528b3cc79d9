// Draws the network: lines and junctions as pixels, and then symbols, arrows and labels where there is room.

import type { ZoomTransform } from "d3-zoom";
import { ink, paper } from "../palette";
import { linkKinds, nodeKinds, type Point } from "../protocol/model";
import type { Paint } from "./colouring";
import type { Geometry } from "./geometry";
import { pixelOf, Raster } from "./raster";
import { arrowShape, shapes } from "./symbols";

export interface Scene {
  geometry: Geometry;
  transform: ZoomTransform;
  size: Point;
  nodes: Paint;
  links: Paint;
  flows?: Float64Array;
  labelOf?: (scope: "node" | "link", index: number) => string;
}

/** In the model's unit of flow. Less than this has no direction worth an arrow. */
const leastFlow = 1e-5;
const leastArrowPixels = 20;
/** Past this, marks are thinned out. */
const manyLinks = 300;
const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));
const paths = Object.fromEntries(
  Object.entries({ ...shapes, arrow: arrowShape }).map(([name, shape]) => [name, new Path2D(shape)]),
);

/** From 0 where the links are a few pixels long, to 1 where they have plenty of room. */
const roominess = ({ geometry, transform }: Scene) => clamp((geometry.spacing * transform.k - 3) / 35, 0, 1);

/** Gives a canvas as many pixels as the screen has, and a context in CSS pixels. */
export function prepare(canvas: HTMLCanvasElement, size: Point, alpha = true): CanvasRenderingContext2D {
  const [width, height] = size.map((length) => Math.max(1, Math.round(length * devicePixelRatio))) as Point;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d", { alpha })!;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.lineJoin = context.lineCap = "round";
  return context;
}

function drawLinks(raster: Raster, scene: Scene) {
  const { points, starts } = scene.geometry;
  const { classes, colours, weights } = scene.links;
  const [k, tx, ty] = [
    scene.transform.k * devicePixelRatio,
    scene.transform.x * devicePixelRatio,
    scene.transform.y * devicePixelRatio,
  ];
  const room = roominess(scene);
  for (const shade of [...colours.keys()].sort((a, b) => weights[a]! - weights[b]!)) {
    const colour = pixelOf(colours[shade]!);
    const thickness = (1 + 1.2 * room + (0.8 + 1.4 * room) * weights[shade]!) * devicePixelRatio;
    for (let link = 0; link < classes.length; link++) {
      if (classes[link] !== shade) continue;
      for (let i = starts[link]! + 1, end = starts[link + 1]!; i < end; i++) {
        const x = k * points[2 * i]! + tx;
        const y = ty - k * points[2 * i + 1]!;
        raster.line(k * points[2 * i - 2]! + tx, ty - k * points[2 * i - 1]!, x, y, thickness, colour);
        if (thickness > 2 && i + 1 < end) raster.disc(x, y, thickness / 2, colour);
      }
    }
  }
}

function drawNodes(raster: Raster, scene: Scene) {
  const { nodes } = scene.geometry;
  const { classes, colours } = scene.nodes;
  const [k, tx, ty] = [
    scene.transform.k * devicePixelRatio,
    scene.transform.x * devicePixelRatio,
    scene.transform.y * devicePixelRatio,
  ];
  const room = roominess(scene);
  // Where they are crowded, nodes with no colour would only hide the links.
  if (room < 0.1 && !scene.nodes.values) return;
  const radius = (1.1 + 3.4 * room) * devicePixelRatio;
  const [pixels, outline] = [colours.map(pixelOf), pixelOf(ink)];
  for (let node = 0; node < classes.length; node++) {
    const x = k * nodes[2 * node]! + tx;
    const y = ty - k * nodes[2 * node + 1]!;
    if (room > 0.4) raster.disc(x, y, radius + 0.8 * devicePixelRatio, outline);
    raster.disc(x, y, radius, pixels[classes[node]!]!);
  }
}

/** Shares out the screen in cells, so that a crowded map gets only the marks that can be read. */
class Room {
  private readonly taken: Uint8Array;
  private readonly columns: number;

  constructor(
    private readonly size: Point,
    private readonly cell: number,
  ) {
    this.columns = Math.ceil(size[0] / cell);
    this.taken = new Uint8Array(this.columns * Math.ceil(size[1] / cell));
  }

  /** Takes the cells of a box, if it is in sight and they are all free. */
  take(left: number, top: number, width = 0, height = 0): boolean {
    if (!(left >= 0 && top >= 0 && left + width < this.size[0] && top + height < this.size[1])) return false;
    const first = (left / this.cell) | 0;
    const last = ((left + width) / this.cell) | 0;
    const firstRow = (top / this.cell) | 0;
    const lastRow = ((top + height) / this.cell) | 0;
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = first; column <= last; column++) if (this.taken[row * this.columns + column]) return false;
    }
    for (let row = firstRow; row <= lastRow; row++)
      this.taken.fill(1, row * this.columns + first, row * this.columns + last + 1);
    return true;
  }
}

const onScreen = ({ transform }: Scene, [x, y]: Point) => transform.apply([x, -y]);

function stamp(
  context: CanvasRenderingContext2D,
  shape: string,
  [x, y]: Point,
  angle: number,
  scale: number,
  fill: string,
) {
  const [cos, sin] = [Math.cos(angle) * scale * devicePixelRatio, Math.sin(angle) * scale * devicePixelRatio];
  context.setTransform(cos, -sin, sin, cos, x * devicePixelRatio, y * devicePixelRatio);
  context.fillStyle = fill;
  context.fill(paths[shape]!);
  if (shape === "arrow") return;
  const isDark = parseInt(fill.slice(3, 5), 16) < 0x50; // Green carries most of a colour's lightness.
  context.strokeStyle = isDark ? paper : ink;
  context.lineWidth = 1.1;
  context.stroke(paths[shape]!);
}

/** An arrow on each pipe that has room for one, and a symbol on each pump and valve. */
function drawLinkMarks(context: CanvasRenderingContext2D, scene: Scene) {
  const { geometry, links, flows, size } = scene;
  const { middles, view } = geometry;
  const { k, x: tx, y: ty } = scene.transform;
  const [large, room] = [geometry.linkCount > manyLinks, roominess(scene)];
  const cells = !large
    ? { pipe: 12, pump: 3, valve: 3 }
    : { pipe: 56, pump: room < 1 ? 24 : 3, valve: room < 1 ? 96 : 12 };
  linkKinds.forEach((kind, code) => {
    const space = new Room(size, cells[kind]);
    for (let link = 0; link < geometry.linkCount; link++) {
      if (view.linkKinds[link] !== code) continue;
      const flow = flows?.[link] ?? NaN;
      if (kind === "pipe" && !(Math.abs(flow) > leastFlow && middles[4 * link + 3]! * k > leastArrowPixels)) continue;
      const x = k * middles[4 * link]! + tx;
      const y = ty - k * middles[4 * link + 1]!;
      if (!space.take(x, y)) continue;
      const [angle, fill] = [middles[4 * link + 2]!, links.colours[links.classes[link]!]!];
      if (kind === "pipe") stamp(context, "arrow", [x, y], flow > 0 ? angle : angle + Math.PI, 0.8 + 0.4 * room, fill);
      else stamp(context, kind, [x, y], angle, 0.65 + 0.4 * room, fill);
    }
  });
}

function drawTanksAndReservoirs(context: CanvasRenderingContext2D, scene: Scene) {
  const { geometry, nodes } = scene;
  const space = new Room(scene.size, geometry.linkCount > manyLinks && roominess(scene) < 1 ? 24 : 3);
  for (let node = 0; node < geometry.nodeCount; node++) {
    const kind = nodeKinds[geometry.view.nodeKinds[node]!]!;
    if (kind === "junction") continue;
    const pixel = onScreen(scene, geometry.node(node));
    if (space.take(...pixel))
      stamp(context, kind, pixel, 0, 0.75 + 0.4 * roominess(scene), nodes.colours[nodes.classes[node]!]!);
  }
}

function drawLabels(context: CanvasRenderingContext2D, scene: Scene) {
  const { geometry, labelOf } = scene;
  const room = new Room(scene.size, 7);
  const [letter, height] = [6.5, 11];
  let left = 250;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.font = `${height}px system-ui, sans-serif`;
  context.textBaseline = "top";
  context.strokeStyle = paper;
  context.lineWidth = 3;
  const write = (at: Point, [right, down]: Point, colour: string, textOf: () => string) => {
    const [x, y] = onScreen(scene, at);
    if (x < 0 || y < 0 || x > scene.size[0] || y > scene.size[1]) return;
    const text = textOf();
    if (!text || !room.take(x + right, y + down, text.length * letter, height)) return;
    left--;
    context.fillStyle = colour;
    context.strokeText(text, x + right, y + down);
    context.fillText(text, x + right, y + down);
  };
  for (const { at, text } of geometry.view.labels) if (left > 0) write(at, [0, 0], ink, () => text);
  if (!labelOf) return;
  for (let node = 0; node < geometry.nodeCount && left > 0; node++)
    write(geometry.node(node), [7, -16], ink, () => labelOf("node", node));
  if (roominess(scene) < 0.5) return;
  for (let link = 0; link < geometry.linkCount && left > 0; link++)
    write(geometry.middle(link), [5, 4], "#1668b0", () => labelOf("link", link));
}

let raster: Raster | undefined;

export function drawNetwork(canvas: HTMLCanvasElement, scene: Scene) {
  const context = prepare(canvas, scene.size, false);
  if (raster?.width !== canvas.width || raster.height !== canvas.height)
    raster = new Raster(canvas.width, canvas.height);
  raster.clear(pixelOf(paper));
  drawLinks(raster, scene);
  drawNodes(raster, scene);
  context.putImageData(raster.image, 0, 0);
  drawLinkMarks(context, scene);
  drawTanksAndReservoirs(context, scene);
  drawLabels(context, scene);
}
