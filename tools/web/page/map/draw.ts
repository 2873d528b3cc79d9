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
const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));
const paths = Object.fromEntries(Object.entries({ ...shapes, arrow: arrowShape }).map(([name, shape]) => [name, new Path2D(shape)]));

/** From 0 where the links are a few pixels long, to 1 where they have plenty of room. */
const roominess = ({ geometry, transform }: Scene) => clamp((geometry.spacing * transform.k - 3) / 35, 0, 1);

/** Gives a canvas as many pixels as the screen has, and a context in CSS pixels. */
export function prepare(canvas: HTMLCanvasElement, size: Point): CanvasRenderingContext2D {
  const [width, height] = size.map((length) => Math.max(1, Math.round(length * devicePixelRatio))) as Point;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d")!;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.lineJoin = context.lineCap = "round";
  return context;
}

function drawLinks(raster: Raster, scene: Scene) {
  const { points, starts } = scene.geometry;
  const { classes, colours, weights } = scene.links;
  const [k, tx, ty] = [scene.transform.k * devicePixelRatio, scene.transform.x * devicePixelRatio, scene.transform.y * devicePixelRatio];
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
  const [k, tx, ty] = [scene.transform.k * devicePixelRatio, scene.transform.x * devicePixelRatio, scene.transform.y * devicePixelRatio];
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
    const [first, last] = [(left / this.cell) | 0, ((left + width) / this.cell) | 0];
    const [firstRow, lastRow] = [(top / this.cell) | 0, ((top + height) / this.cell) | 0];
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = first; column <= last; column++) if (this.taken[row * this.columns + column]) return false;
    }
    for (let row = firstRow; row <= lastRow; row++) this.taken.fill(1, row * this.columns + first, row * this.columns + last + 1);
    return true;
  }
}

const onScreen = ({ transform }: Scene, [x, y]: Point) => transform.apply([x, -y]);

function stamp(context: CanvasRenderingContext2D, shape: string, [x, y]: Point, angle: number, scale: number, fill: string) {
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

function drawArrows(context: CanvasRenderingContext2D, scene: Scene, flows: Float64Array) {
  const { geometry, transform, links } = scene;
  const { points, starts } = geometry;
  const room = new Room(scene.size, geometry.linkCount > 300 ? 48 : 12);
  const scale = 0.8 + 0.4 * roominess(scene);
  for (let link = 0; link < flows.length; link++) {
    if (!(Math.abs(flows[link]!) > leastFlow) || linkKinds[geometry.view.linkKinds[link]!] !== "pipe") continue;
    const [first, last] = [2 * starts[link]!, 2 * starts[link + 1]! - 2];
    const span = (Math.abs(points[last]! - points[first]!) + Math.abs(points[last + 1]! - points[first + 1]!)) * transform.k;
    if (span < 22) continue;
    const { at, angle } = geometry.middle(link);
    const pixel = onScreen(scene, at);
    if (room.take(...pixel)) stamp(context, "arrow", pixel, flows[link]! > 0 ? angle : angle + Math.PI, scale, links.colours[links.classes[link]!]!);
  }
}

function drawSymbols(context: CanvasRenderingContext2D, scene: Scene) {
  const { geometry, nodes, links } = scene;
  const scale = 0.65 + 0.4 * roominess(scene);
  const crowded = geometry.linkCount > 300 && roominess(scene) < 1;
  const rooms = Object.fromEntries(Object.keys(shapes).map((kind) => [kind, new Room(scene.size, crowded ? (kind === "valve" ? 64 : 24) : 3)]));
  geometry.view.linkKinds.forEach((code, link) => {
    const kind = linkKinds[code]!;
    if (kind === "pipe") return;
    const { at, angle } = geometry.middle(link);
    const pixel = onScreen(scene, at);
    if (rooms[kind]!.take(...pixel)) stamp(context, kind, pixel, angle, scale, links.colours[links.classes[link]!]!);
  });
  geometry.view.nodeKinds.forEach((code, node) => {
    const kind = nodeKinds[code]!;
    if (kind === "junction") return;
    const pixel = onScreen(scene, geometry.node(node));
    if (rooms[kind]!.take(...pixel)) stamp(context, kind, pixel, 0, scale * 1.1, nodes.colours[nodes.classes[node]!]!);
  });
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
  for (let node = 0; node < geometry.nodeCount && left > 0; node++) write(geometry.node(node), [7, -16], ink, () => labelOf("node", node));
  if (roominess(scene) < 0.5) return;
  for (let link = 0; link < geometry.linkCount && left > 0; link++) write(geometry.middle(link).at, [5, 4], "#1668b0", () => labelOf("link", link));
}

let raster: Raster | undefined;

export function drawNetwork(canvas: HTMLCanvasElement, scene: Scene) {
  const context = prepare(canvas, scene.size);
  if (raster?.width !== canvas.width || raster.height !== canvas.height) raster = new Raster(canvas.width, canvas.height);
  raster.clear(pixelOf(paper));
  drawLinks(raster, scene);
  drawNodes(raster, scene);
  context.putImageData(raster.image, 0, 0);
  if (scene.flows) drawArrows(context, scene, scene.flows);
  drawSymbols(context, scene);
  drawLabels(context, scene);
}
