// The envelopes along a route, and the head that moves between them.

import { useSignal, useSignalEffect } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Bytes } from "../engine/messages";
import type { Wave } from "../protocol/studies";
import { mainView } from "../state/selection";
import { language } from "../words";
import { t } from "./words";

const framesASecond = 30;
const height = 330;
const font = "12px system-ui, sans-serif";

/** Okabe and Ito's colours. The lines differ in their dashes too. */
const styles: Record<string, uPlot.Series> = {
  elevation: { stroke: "#8a6642", width: 2, fill: "#8a664222", fillTo: (plot) => plot.scales.y?.min ?? 0 },
  steady_head: { stroke: "#66727f", width: 1 },
  max_head: { stroke: "#d55e00", width: 2 },
  min_head: { stroke: "#0072b2", width: 2 },
  vapour_head: { stroke: "#e69f00", width: 1.5, dash: [2, 4] },
  rating_head: { stroke: "#cc79a7", width: 2, dash: [10, 5] },
  least_head: { stroke: "#009e73", width: 2, dash: [5, 5] },
};

/** A rating far above the surge would flatten everything else, so it is left off. */
function headRange(wave: Wave): uPlot.Range.MinMax {
  const valuesOf = (rating: boolean) =>
    wave.lines
      .filter((line) => (line.key === "rating_head") === rating)
      .flatMap((line) => line.values.filter((value) => value !== null));
  const [low, high] = [Math.min(...valuesOf(false)), Math.max(...valuesOf(false))];
  const top = Math.max(high, ...valuesOf(true).filter((value) => value < high + 1.5 * (high - low)));
  return [low - 0.04 * (top - low), top + 0.1 * (top - low)];
}

/** As many of the nodes' names as fit. */
function drawNodes(plot: uPlot, wave: Wave) {
  const { ctx, bbox } = plot;
  const gap = 6 * devicePixelRatio;
  let taken = -Infinity;
  ctx.save();
  ctx.font = font.replace("12", String(12 * devicePixelRatio));
  ctx.fillStyle = "#55616d";
  ctx.textAlign = "left";
  ctx.textBaseline = "bottom";
  wave.nodes.forEach((name, at) => {
    if (name === null || name === wave.nodes[at - 1]) return;
    const x = plot.valToPos(wave.distances[at] ?? 0, "x", true);
    const { width } = ctx.measureText(name);
    const left = Math.min(x - width / 2, bbox.left + bbox.width - width);
    if (left < taken + gap || x < bbox.left - 1 || x > bbox.left + bbox.width + 1) return;
    ctx.fillText(name, left, bbox.top - 2);
    ctx.fillRect(x - 0.5, bbox.top, 1, gap);
    taken = left + width;
  });
  ctx.restore();
}

function makePlot(wave: Wave, holder: HTMLElement) {
  const value = (_: uPlot, shown: number | null) => shown?.toFixed(1) ?? "";
  const axis = {
    font,
    labelFont: font,
    values: (_: uPlot, ticks: number[]) => ticks.map((tick) => String(Number(tick.toPrecision(8)))),
  };
  const lines = [
    ...wave.lines.map(({ key, label }) => ({ label, ...styles[key] })),
    { label: t("Now"), stroke: "#000", width: 2.5 },
  ];
  const options: uPlot.Options = {
    width: holder.clientWidth,
    height,
    pxAlign: false,
    padding: [22, 22, 0, 0],
    scales: { x: { time: false }, y: { range: headRange(wave) } },
    axes: [
      { ...axis, label: wave.distanceLabel, size: 28, labelSize: 18 },
      { ...axis, label: wave.headLabel, labelSize: 18 },
    ],
    series: [
      { label: wave.distanceLabel, value },
      ...lines.map((line) => ({ ...line, value, points: { show: false } })),
    ],
    cursor: { y: false },
    hooks: { draw: [(plot) => drawNodes(plot, wave)] },
  };
  return new uPlot(options, [wave.distances, ...lines.map(() => [])], holder);
}

export function WavePlot({ wave, bytes }: { wave: Wave; bytes: Bytes }) {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>();
  const heads = useMemo(() => new Float32Array(bytes.slice().buffer), [bytes]);
  const frame = useSignal(0);
  const playing = useSignal(false);
  const last = wave.times.length - 1;

  useEffect(() => {
    const element = holder.current;
    if (!element) return;
    const made = (plot.current = makePlot(wave, element));
    const watcher = new ResizeObserver(
      () => element.clientWidth > 0 && made.setSize({ width: element.clientWidth, height }),
    );
    watcher.observe(element);
    return () => {
      watcher.disconnect();
      made.destroy();
    };
  }, [wave, language.value]);

  useEffect(() => {
    const count = wave.distances.length;
    const now = Array.from(heads.subarray(frame.value * count, (frame.value + 1) * count));
    // Once it has a scale, that stays, so that the wave can be watched zoomed in.
    const isDrawn = typeof plot.current?.scales.x?.min === "number";
    plot.current?.setData([wave.distances, ...wave.lines.map((line) => line.values), now], !isDrawn);
    if (isDrawn) plot.current?.redraw();
  }, [wave, language.value, frame.value]);

  useSignalEffect(() => {
    if (!playing.value || mainView.value !== "report") return;
    const timer = setInterval(() => {
      frame.value = Math.min(frame.peek() + 1, last);
      playing.value = frame.peek() < last;
    }, 1000 / framesASecond);
    return () => clearInterval(timer);
  });

  const toggle = () => {
    if (frame.value === last) frame.value = 0;
    playing.value = !playing.value;
  };
  const decimals = (wave.times[1] ?? 1) < 0.01 ? 3 : 2;
  const time = `${wave.times[frame.value]?.toFixed(decimals)} s`;
  return (
    <section class="study-wave">
      <div class="row">
        <button type="button" class="primary" onClick={toggle}>
          {playing.value ? t("Pause") : t("Play the wave")}
        </button>
        <input
          type="range"
          class="grow"
          aria-label={t("Time of the wave")}
          aria-valuetext={time}
          min={0}
          max={last}
          value={frame.value}
          onInput={(event) => {
            playing.value = false;
            frame.value = event.currentTarget.valueAsNumber;
          }}
        />
        <span class="study-time">{time}</span>
      </div>
      <div
        ref={holder}
        role="img"
        aria-label={t("The highest and the lowest head along the main, and the head at this time")}
      />
    </section>
  );
}
