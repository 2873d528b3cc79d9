// Which part of the map is in sight. A point (x, y) of the map is at the pixel (k x + tx, -k y + ty).

import { signal } from "@preact/signals";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, ZoomTransform } from "d3-zoom";
import type { Point } from "../protocol/model";
import type { Box } from "./geometry";

/** In pixels: what the tools and the legend cover. */
const margin = { left: 80, right: 260, top: 56, bottom: 28 };
const zoomRange = { out: 1 / 20, in: 1e5 };

export class Camera {
  readonly transform = signal(zoomIdentity);
  readonly size = signal<Point>([0, 0]);
  private readonly behaviour = zoom<HTMLElement, unknown>().clickDistance(4);
  /** What is kept in sight through a change of size, until the user moves the map. */
  private fitted: Box | undefined;
  private readonly observer = new ResizeObserver(() => this.resize());

  constructor(
    private readonly surface: HTMLElement,
    mayPan: () => boolean,
  ) {
    this.behaviour
      .filter((event: MouseEvent) => event.type === "wheel" || (event.button !== 2 && mayPan()))
      .on("zoom", ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => {
        this.fitted = undefined;
        this.transform.value = transform;
      });
    select(surface).call(this.behaviour).on("dblclick.zoom", null);
    this.observer.observe(surface);
  }

  dispose() {
    this.observer.disconnect();
  }

  get middle(): Point {
    return [this.size.value[0] / 2, this.size.value[1] / 2];
  }

  toScreen([x, y]: Point): Point {
    return this.transform.value.apply([x, -y]);
  }

  /** To no more digits than pointing can mean. */
  toMap(pixel: Point): Point {
    const [x, y] = this.transform.value.invert(pixel);
    const digits = Math.min(12, Math.max(0, Math.ceil(Math.log10(this.transform.value.k)) + 1));
    return [Number(x.toFixed(digits)), Number((-y).toFixed(digits))];
  }

  sees(point: Point) {
    const [[x, y], [width, height]] = [this.toScreen(point), this.size.value];
    return x >= 0 && x <= width && y >= 0 && y <= height;
  }

  fit(box: Box) {
    const [left, bottom, right, top] = box;
    const [width, height] = this.size.peek();
    const room: Point = [
      Math.max(100, width - margin.left - margin.right),
      Math.max(40, height - margin.top - margin.bottom),
    ];
    const tightest = Math.min(room[0] / (right - left), room[1] / (top - bottom));
    const k = Number.isFinite(tightest) ? tightest : 1;
    this.behaviour.scaleExtent([k * zoomRange.out, k * zoomRange.in]);
    this.place([(left + right) / 2, (bottom + top) / 2], [margin.left + room[0] / 2, margin.top + room[1] / 2], k);
    this.fitted = box;
  }

  centreOn(point: Point, leastScale = 0) {
    this.place(
      point,
      this.middle,
      Math.max(this.transform.peek().k, Math.min(leastScale, this.behaviour.scaleExtent()[1])),
    );
  }

  zoomBy(factor: number) {
    this.behaviour.scaleBy(select(this.surface), factor);
  }

  panBy(right: number, down: number) {
    const { k, x, y } = this.transform.peek();
    this.behaviour.transform(select(this.surface), new ZoomTransform(k, x - right, y - down));
  }

  private place([x, y]: Point, pixel: Point, k: number) {
    this.behaviour.transform(select(this.surface), new ZoomTransform(k, pixel[0] - k * x, pixel[1] + k * y));
  }

  private resize() {
    const { clientWidth, clientHeight } = this.surface;
    if (clientWidth === 0 || clientHeight === 0) return;
    const [width, height] = this.size.peek();
    this.size.value = [clientWidth, clientHeight];
    if (this.fitted) this.fit(this.fitted);
    else this.panBy((width - clientWidth) / 2, (height - clientHeight) / 2);
  }
}
