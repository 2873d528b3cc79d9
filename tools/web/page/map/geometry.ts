// Where a model's elements lie, in map units with y upwards.

import Flatbush from "flatbush";
import type { Files } from "../engine/messages";
import { placeOf } from "../ids";
import {
  type ElementRef,
  type LinkKind,
  linkKinds,
  type NodeKind,
  nodeKinds,
  type Point,
  type View,
} from "../protocol/model";

export type Box = [left: number, bottom: number, right: number, top: number];

export interface Placed {
  scope: "node" | "link";
  id: string;
  index: number;
  kind: NodeKind | LinkKind;
}

/** How far, as a share of its length, a link is bent aside from another between the same nodes. */
const bow = 0.3;

export class Geometry {
  readonly nodeCount: number;
  readonly linkCount: number;
  /** x and y of each node. */
  readonly nodes: Float64Array;
  readonly ends: Uint32Array;
  /** x and y along each link as it is drawn, ends included. Link i has those from starts[i] up to starts[i + 1]. */
  readonly points: Float64Array;
  readonly starts: Uint32Array;
  readonly extent: Box;
  /** The median distance between the ends of a link. */
  readonly spacing: number;
  private readonly vertices: Float64Array;
  private readonly vertexStarts: Uint32Array;
  private knownMiddles: Float64Array | undefined;
  private tree: Flatbush | undefined;

  constructor(
    readonly view: View,
    files: Files,
  ) {
    const buffer = (name: string) => files.get(name)?.buffer ?? new ArrayBuffer(0);
    this.nodeCount = view.nodeIds.length;
    this.linkCount = view.linkIds.length;
    this.nodes = new Float64Array(buffer("nodes.f64"));
    this.ends = new Uint32Array(buffer("ends.u32"));
    this.vertices = new Float64Array(buffer("vertices.f64"));
    this.vertexStarts = new Uint32Array(buffer("vertex_starts.u32"));
    this.starts = new Uint32Array(this.linkCount + 1);

    const points: number[] = [];
    const lengths = new Float64Array(this.linkCount);
    const straightBetween = new Map<number, number>();
    for (let link = 0; link < this.linkCount; link++) {
      const [from, to] = [this.ends[2 * link]!, this.ends[2 * link + 1]!];
      const [[x0, y0], [x1, y1]] = [this.node(from), this.node(to)];
      const vertices = this.verticesOf(link);
      if (vertices.length === 0) {
        const pair = Math.min(from, to) * this.nodeCount + Math.max(from, to);
        const others = straightBetween.get(pair) ?? 0;
        straightBetween.set(pair, others + 1);
        const aside = bow * Math.ceil(others / 2) * (others % 2 ? 1 : -1) * Math.sign(to - from);
        for (const along of others > 0 ? [0.2, 0.8] : []) {
          vertices.push([x0 + along * (x1 - x0) - aside * (y1 - y0), y0 + along * (y1 - y0) + aside * (x1 - x0)]);
        }
      }
      points.push(x0, y0);
      for (const [x, y] of vertices) points.push(x, y);
      points.push(x1, y1);
      this.starts[link + 1] = points.length / 2;
      lengths[link] = Math.hypot(x1 - x0, y1 - y0);
    }
    this.points = new Float64Array(points);
    this.extent = this.nodeCount > 0 ? boxOf(this.points, boxOf(this.nodes)) : [0, 0, 1000, 500];
    const sorted = lengths.filter((length) => length > 0).sort();
    this.spacing = sorted[sorted.length >> 1] ?? Infinity;
  }

  node(index: number): Point {
    return [this.nodes[2 * index]!, this.nodes[2 * index + 1]!];
  }

  /** Those that the file gives it. */
  verticesOf(link: number): Point[] {
    return pairs(this.vertices, this.vertexStarts[link]!, this.vertexStarts[link + 1]!);
  }

  path(link: number): Point[] {
    return pairs(this.points, this.starts[link]!, this.starts[link + 1]!);
  }

  /** For each link: x and y of the point halfway along it, its direction there in radians, and its length. */
  get middles(): Float64Array {
    if (this.knownMiddles) return this.knownMiddles;
    const { points, starts } = this;
    const middles = new Float64Array(4 * this.linkCount);
    const run = (i: number) => points[2 * i + 2]! - points[2 * i]!;
    const rise = (i: number) => points[2 * i + 3]! - points[2 * i + 1]!;
    const piece = (i: number) => Math.sqrt(run(i) ** 2 + rise(i) ** 2);
    for (let link = 0; link < this.linkCount; link++) {
      const lastPiece = starts[link + 1]! - 2;
      let length = 0;
      for (let i = starts[link]!; i <= lastPiece; i++) length += piece(i);
      let i = starts[link]!;
      let left = length / 2;
      while (i < lastPiece && left > piece(i)) left -= piece(i++);
      const share = left / piece(i) || 0;
      middles[4 * link] = points[2 * i]! + share * run(i);
      middles[4 * link + 1] = points[2 * i + 1]! + share * rise(i);
      middles[4 * link + 2] = Math.atan2(rise(i), run(i));
      middles[4 * link + 3] = length;
    }
    return (this.knownMiddles = middles);
  }

  middle(link: number): Point {
    return [this.middles[4 * link]!, this.middles[4 * link + 1]!];
  }

  centre({ scope, index }: Placed): Point {
    return scope === "node" ? this.node(index) : this.middle(index);
  }

  element(scope: Placed["scope"], index: number): Placed {
    return scope === "node"
      ? { scope, index, id: this.view.nodeIds[index]!, kind: nodeKinds[this.view.nodeKinds[index]!]! }
      : { scope, index, id: this.view.linkIds[index]!, kind: linkKinds[this.view.linkKinds[index]!]! };
  }

  find({ scope, id }: ElementRef): Placed | undefined {
    if (scope !== "node" && scope !== "link") return undefined;
    const index = placeOf(scope === "node" ? this.view.nodeIds : this.view.linkIds, id);
    return index < 0 ? undefined : this.element(scope, index);
  }

  /** The element of one of `kinds` that is meant by pointing at a place. */
  nearest(at: Point, reach: number, kinds: readonly Placed["kind"][]): Placed | undefined {
    if (this.nodeCount === 0) return undefined;
    let [best, least]: [Placed | undefined, number] = [undefined, Infinity];
    for (const item of (this.tree ??= this.makeTree()).search(
      at[0] - reach,
      at[1] - reach,
      at[0] + reach,
      at[1] + reach,
    )) {
      const element = item < this.nodeCount ? this.element("node", item) : this.element("link", item - this.nodeCount);
      if (!kinds.includes(element.kind)) continue;
      // A symbol within reach goes before a bare line.
      const toSymbol = element.kind === "pipe" ? Infinity : distance(at, this.centre(element));
      const toLine = element.scope === "link" ? nearestPiece(this.path(element.index), at).distance : Infinity;
      const score = toSymbol <= reach ? toSymbol : toLine <= reach ? reach + toLine : Infinity;
      if (score < least) [best, least] = [element, score];
    }
    return best;
  }

  private makeTree() {
    const tree = new Flatbush(this.nodeCount + this.linkCount);
    for (let node = 0; node < this.nodeCount; node++) tree.add(...this.node(node));
    for (let link = 0; link < this.linkCount; link++) {
      tree.add(...boxOf(this.points.subarray(2 * this.starts[link]!, 2 * this.starts[link + 1]!)));
    }
    tree.finish();
    return tree;
  }
}

export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Piece i of a path goes from its point i to the next. */
export function nearestPiece(path: Point[], [x, y]: Point) {
  const distances = path.slice(1).map(([x1, y1], i) => {
    const [x0, y0] = path[i]!;
    const [dx, dy] = [x1 - x0, y1 - y0];
    const along = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
    return Math.hypot(x0 + along * dx - x, y0 + along * dy - y);
  });
  const least = distances.reduce((a, b) => Math.min(a, b));
  return { piece: distances.indexOf(least), distance: least };
}

function pairs(coordinates: Float64Array, first: number, end: number): Point[] {
  const points: Point[] = [];
  for (let i = first; i < end; i++) points.push([coordinates[2 * i]!, coordinates[2 * i + 1]!]);
  return points;
}

function boxOf(
  coordinates: Float64Array,
  [left, bottom, right, top]: Box = [Infinity, Infinity, -Infinity, -Infinity],
): Box {
  for (let i = 0; i < coordinates.length; i += 2) {
    left = Math.min(left, coordinates[i]!);
    right = Math.max(right, coordinates[i]!);
    bottom = Math.min(bottom, coordinates[i + 1]!);
    top = Math.max(top, coordinates[i + 1]!);
  }
  return [left, bottom, right, top];
}
