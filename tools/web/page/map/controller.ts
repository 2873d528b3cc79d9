// Ties the map's two canvases to the state, and to the pointer and the keys.

import { computed, effect, signal, untracked } from "@preact/signals";
import type { Point } from "../protocol/model";
import { inWords } from "../results/quantity";
import { change, remove } from "../state/editing";
import { model, projectNumber } from "../state/project";
import { picking, route, selection, sought } from "../state/selection";
import { Camera } from "./camera";
import { colourings, flows, labelling } from "./colouring";
import { drawNetwork, prepare } from "./draw";
import { distance, type Geometry, nearestPiece } from "./geometry";
import { type Drag, drawMarks } from "./marks";
import { pointAt, sketch, targets, tool } from "./tools";

/** In pixels. */
const reach = 9;
const keyStep = { pan: 40, fine: 5, move: 10 };
/** The least length on the screen of a usual link, when the map goes to an element. */
const closeUp = 40;
const directions: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const geometry = computed(() => model.value?.geometry ?? undefined);
const selected = computed(() => selection.value && geometry.value?.find(selection.value));

/** Draws once a frame at most, whenever what `gather` reads has changed. */
function onFrames<Gathered>(gather: () => Gathered | undefined, draw: (gathered: Gathered) => void) {
  return effect(() => {
    const gathered = gather();
    const frame = requestAnimationFrame(() => gathered && draw(gathered));
    return () => cancelAnimationFrame(frame);
  });
}

/** An element's value, as the map now colours it. */
export function shownValue(scope: "node" | "link", index: number): string {
  const { quantity, paint } = colourings[scope];
  return quantity.value ? inWords(quantity.value, paint.value.values?.[index] ?? NaN) : "";
}

export class MapController {
  readonly camera: Camera;
  /** In pixels. */
  readonly pointer = signal<Point | undefined>(undefined);
  private readonly drag = signal<Drag | undefined>(undefined);
  readonly hovered = computed(() =>
    this.pointer.value && !this.drag.value ? this.elementAt(this.pointer.value) : undefined,
  );
  readonly canGrab = computed(() => !!this.pointer.value && !!this.handleAt(this.pointer.value));
  private readonly disposers: (() => void)[];
  private pressedAt: Point = [0, 0];
  private dragged = false;

  constructor(
    network: HTMLCanvasElement,
    private readonly surface: HTMLCanvasElement,
  ) {
    const camera = (this.camera = new Camera(surface, () => !this.drag.peek()));
    const hasGeometry = computed(() => geometry.value !== undefined);
    this.disposers = [
      () => camera.dispose(),
      effect(() => void (projectNumber.value, hasGeometry.value, untracked(() => this.fit()))),
      selection.subscribe(() => this.keepSelectionInSight()),
      sought.subscribe(() => this.goToSought()),
      onFrames(
        () => geometry.value && this.scene(geometry.value),
        (scene) => drawNetwork(network, scene),
      ),
      onFrames(
        () => geometry.value && this.marks(geometry.value),
        (marks) => drawMarks(prepare(surface, camera.size.value), (point) => camera.toScreen(point), marks),
      ),
    ];
    surface.onpointerdown = (event) => this.press(event);
    surface.onpointermove = (event) => this.move(event);
    surface.onpointerup = () => void this.release();
    surface.onpointercancel = () => (this.drag.value = undefined);
    surface.onpointerleave = () => (this.pointer.value = undefined);
    surface.onclick = (event) => this.dragged || this.pointAtPixel(this.pixelOf(event));
    surface.ondblclick = (event) => this.toggleVertex(this.pixelOf(event));
    surface.onkeydown = (event) => {
      if (!event.ctrlKey && !event.metaKey && this.key(event)) event.preventDefault();
    };
  }

  dispose() {
    for (const dispose of this.disposers) dispose();
  }

  fit() {
    if (geometry.value) this.camera.fit(geometry.value.extent);
  }

  private scene(geometry: Geometry) {
    const idOf = (scope: "node" | "link", index: number) => geometry.element(scope, index).id;
    return {
      geometry,
      transform: this.camera.transform.value,
      size: this.camera.size.value,
      nodes: colourings.node.paint.value,
      links: colourings.link.paint.value,
      flows: flows.value,
      labelOf: { none: undefined, ids: idOf, values: shownValue }[labelling.value],
    };
  }

  private marks(geometry: Geometry) {
    void [this.camera.transform.value, this.camera.size.value];
    const from = sketch.value && geometry.find({ scope: "node", id: sketch.value.from });
    return {
      geometry,
      route: route.value.flatMap((id) => geometry.find({ scope: "link", id }) ?? []),
      selected: selected.value,
      hovered: this.hovered.value,
      drag: this.drag.value,
      sketch: from && [
        geometry.node(from.index),
        ...sketch.value!.vertices,
        this.camera.toMap(this.pointer.value ?? this.camera.middle),
      ],
    };
  }

  private keepSelectionInSight() {
    const element = selected.value;
    if (!element || !geometry.value) return;
    const centre = geometry.value.centre(element);
    // A link that was just clicked is in sight, wherever its middle is.
    if (!this.pointer.value && !this.camera.sees(centre)) this.camera.centreOn(centre);
  }

  private goToSought() {
    const element = sought.value && geometry.value?.find(sought.value);
    if (element) this.camera.centreOn(geometry.value!.centre(element), closeUp / geometry.value!.spacing);
    sought.value = undefined;
  }

  private pixelOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  private elementAt(pixel: Point) {
    return geometry.value?.nearest(this.camera.toMap(pixel), reach / this.camera.transform.value.k, targets.value);
  }

  private pointAtPixel(pixel: Point) {
    pointAt(this.elementAt(pixel), this.camera.toMap(pixel));
  }

  /** Only what is selected can be dragged, so that panning moves nothing by mistake. */
  private handleAt(pixel: Point): Drag | undefined {
    const element = selected.value;
    if (!element || !geometry.value || tool.value !== "select" || picking.value) return undefined;
    const handles =
      element.scope === "node" ? [geometry.value.node(element.index)] : geometry.value.verticesOf(element.index);
    const vertex = handles.findIndex((point) => distance(this.camera.toScreen(point), pixel) <= reach);
    return vertex < 0 ? undefined : { element, vertex };
  }

  private press(event: PointerEvent) {
    this.pressedAt = this.pixelOf(event);
    this.dragged = false;
    this.drag.value = event.button === 0 ? this.handleAt(this.pressedAt) : undefined;
    if (this.drag.value) this.surface.setPointerCapture(event.pointerId);
  }

  private move(event: PointerEvent) {
    const [pixel, drag] = [this.pixelOf(event), this.drag.value];
    this.pointer.value = event.buttons && !drag ? undefined : pixel;
    if (!drag || !event.buttons) return;
    this.dragged ||= distance(pixel, this.pressedAt) > reach / 2;
    if (this.dragged) this.drag.value = { ...drag, to: this.camera.toMap(pixel) };
  }

  private async release() {
    const drag = this.drag.value;
    if (drag?.to && geometry.value) {
      const {
        element: { scope, id, index },
        vertex,
        to,
      } = drag;
      await change(
        scope === "node"
          ? { op: "move", id, to }
          : { op: "vertices", id, vertices: geometry.value.verticesOf(index).with(vertex, to) },
      );
    }
    if (this.drag.value === drag) this.drag.value = undefined;
  }

  private toggleVertex(pixel: Point) {
    const [link, handle, at] = [selected.value, this.handleAt(pixel), this.camera.toMap(pixel)];
    if (link?.scope !== "link" || !geometry.value || tool.value !== "select") return;
    const vertices = geometry.value.verticesOf(link.index);
    const { piece, distance } = nearestPiece(geometry.value.path(link.index), at);
    if (distance * this.camera.transform.value.k > reach) return;
    void change({
      op: "vertices",
      id: link.id,
      vertices: handle ? vertices.toSpliced(handle.vertex, 1) : vertices.toSpliced(piece, 0, at),
    });
  }

  private nudge(id: string, [right, down]: Point) {
    void change(({ geometry }) => {
      const node = geometry?.find({ scope: "node", id });
      const [x, y] = node ? this.camera.toScreen(geometry!.node(node.index)) : this.camera.middle;
      return { op: "move", id, to: this.camera.toMap([x + right * keyStep.move, y + down * keyStep.move]) };
    });
  }

  /** Whether the key means something to the map. */
  private key({ key, shiftKey }: KeyboardEvent): boolean {
    const [direction, element] = [directions[key], selected.value];
    if (direction && shiftKey && element?.scope === "node" && tool.value === "select" && !picking.value) {
      this.nudge(element.id, direction);
    } else if (direction) {
      const step = shiftKey ? keyStep.fine : keyStep.pan;
      this.pointer.value = undefined;
      this.camera.panBy(direction[0] * step, direction[1] * step);
    } else if (key === "+" || key === "=") this.camera.zoomBy(1.5);
    else if (key === "-") this.camera.zoomBy(1 / 1.5);
    else if (key === "0") this.fit();
    else if (key === "Enter") this.pointAtPixel(this.camera.middle);
    else if (key === "Insert") this.toggleVertex(this.camera.middle);
    else if ((key === "Delete" || key === "Backspace") && element) remove(element);
    else return false;
    return true;
  }
}
