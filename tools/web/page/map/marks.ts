// Draws what is marked over the network: a route, the selection, and what is being dragged or drawn.

import { ink, marker } from "../palette";
import type { Point } from "../protocol/model";
import type { Geometry, Placed } from "./geometry";

/** A node, or one of a link's vertices, on its way to another place. */
export interface Drag {
  element: Placed;
  vertex: number;
  to?: Point;
}

export interface Marks {
  geometry: Geometry;
  route: Placed[];
  selected?: Placed;
  hovered?: Placed;
  drag?: Drag;
  sketch?: Point[];
}

function draggedPaths(geometry: Geometry, { element, vertex, to }: Drag): Point[][] {
  if (!to) return [];
  if (element.scope === "link") return [geometry.path(element.index).with(vertex + 1, to)];
  const paths: Point[][] = [];
  geometry.ends.forEach((node, end) => {
    if (node === element.index) paths.push(geometry.path(end >> 1).with(end % 2 ? -1 : 0, to));
  });
  return paths;
}

export function drawMarks(context: CanvasRenderingContext2D, toScreen: (point: Point) => Point, marks: Marks) {
  const { geometry, route, selected, hovered, drag, sketch } = marks;
  const stroke = (paths: Point[][], colour: string, width: number) => {
    context.beginPath();
    for (const path of paths) path.forEach((point, i) => context[i ? "lineTo" : "moveTo"](...toScreen(point)));
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke();
  };
  const ring = (point: Point, radius: number, colour: string, width: number, fill = "transparent") => {
    context.beginPath();
    context.arc(...toScreen(point), radius, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: colour, lineWidth: width, fillStyle: fill });
    context.fill();
    context.stroke();
  };
  context.clearRect(0, 0, context.canvas.width / devicePixelRatio, context.canvas.height / devicePixelRatio);
  stroke(
    route.map(({ index }) => geometry.path(index)),
    "#f5b80080",
    12,
  );
  if (hovered?.scope === "node") ring(geometry.node(hovered.index), 10, `${ink}50`, 3);
  if (hovered?.scope === "link") stroke([geometry.path(hovered.index)], `${ink}30`, 10);
  if (selected?.scope === "node") ring(geometry.node(selected.index), 12, marker, 3);
  if (selected?.scope === "link") {
    // Hollow, so that the link's own colour shows.
    stroke([geometry.path(selected.index)], marker, 13);
    context.globalCompositeOperation = "destination-out";
    stroke([geometry.path(selected.index)], ink, 9);
    context.globalCompositeOperation = "source-over";
    for (const vertex of geometry.verticesOf(selected.index)) ring(vertex, 3.5, ink, 1.5, "#fff");
  }
  context.setLineDash([5, 5]);
  stroke([...(drag ? draggedPaths(geometry, drag) : []), sketch ?? []], ink, 1.5);
  context.setLineDash([]);
  for (const point of [drag?.to, sketch?.[0]]) if (point) ring(point, 5, ink, 1.5, marker);
}
