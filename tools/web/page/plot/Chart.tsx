import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { hoursAndMinutes, singlePrecision } from "../format";
import { marker as markerColour } from "../palette";
import { inWords } from "../results/quantity";

export interface Line {
  label: string;
  colour: string;
  /** NaN where there is none. */
  values: number[];
  dashed?: boolean;
  dotted?: boolean;
  stepped?: boolean;
  filled?: boolean;
}

export interface Plot {
  x: number[];
  lines: Line[];
  xLabel: string;
  yLabel: string;
  /** Whether x is a time in hours. */
  hours?: boolean;
  /** Whether both axes reach zero. */
  fromZero?: boolean;
  /** If the values stand for words. */
  words?: Record<string, string>;
}

interface ChartProps {
  plot: Plot;
  /** With no legend. */
  small?: boolean;
  /** An x to be marked. */
  mark?: number;
  onPick?: (x: number) => void;
}

const hourSteps = [1 / 3600, 1 / 60, 1 / 12, 0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 168, 720, 2160, 8760, 87600];

function optionsFor(
  { x, lines, xLabel, yLabel, hours, fromZero, words }: Plot,
  small: boolean,
): Omit<uPlot.Options, "width" | "height"> {
  const font = "11px system-ui, sans-serif";
  const axis = {
    font,
    labelFont: font,
    labelSize: 16,
    stroke: "#55616d",
    grid: { stroke: "#e9edf2", width: 1 },
    ticks: { show: false },
  };
  const plain = (_: uPlot, ticks: number[]) => ticks.map(singlePrecision);
  const used = [...new Set(lines.flatMap(({ values }) => values))].filter(Number.isFinite);
  const wordAxis = { size: 110, splits: () => used, values: () => used.map((value) => words?.[value] ?? "") };
  // Left to itself, the axis would blow up the last digit of a steady value.
  const range: uPlot.Range.Function = (_, least, most) => {
    if (!Number.isFinite(least)) return [0, 1];
    const pad = words ? 0.5 : Math.max(0.08 * (most - least), 1e-3 * Math.abs(most)) || 1;
    return fromZero && least >= 0 ? [0, 1.1 * most || 1] : [least - pad, most + pad];
  };
  const first = x[0] ?? 0;
  const xRange: uPlot.Range.MinMax = hours
    ? [first - 1, first + 1]
    : [Math.min(0, first), Math.max(0, 1.1 * (x.at(-1) ?? 0)) || 1];
  return {
    legend: { show: !small, markers: { dash: (_, series) => (lines[series - 1]?.dashed ? "dashed" : "solid") } },
    padding: [8, 16, 0, 0],
    scales: { x: { time: false, ...((x.length === 1 || !hours) && { range: xRange }) }, y: { range } },
    axes: [
      {
        ...axis,
        label: xLabel,
        size: 22,
        values: plain,
        ...(hours && {
          incrs: hourSteps,
          values: (_, ticks) => ticks.map((tick) => (tick < 0 ? "" : hoursAndMinutes(tick * 3600))),
        }),
      },
      { ...axis, label: yLabel, size: 52, space: 26, values: plain, ...(words && wordAxis) },
    ],
    series: [
      { label: xLabel, value: (_, at: number | null) => (at === null ? "–" : hoursAndMinutes(at * 3600)) },
      ...lines.map(({ label, colour, dashed, dotted, stepped, filled }): uPlot.Series => ({
        label,
        stroke: colour,
        width: dashed ? 1.5 : 2,
        dash: dashed ? [5, 4] : [],
        fill: filled ? `${colour}22` : undefined,
        spanGaps: true,
        points: { show: dotted === true || x.length === 1, size: 7, fill: dashed ? "#fff" : colour },
        ...(stepped && { paths: uPlot.paths.stepped?.({ align: 1 }) }),
        value: (_, value: number | null) => (value === null ? "–" : inWords({ words }, value)),
      })),
    ],
  };
}

export function Chart({ plot, small = false, mark, onPick }: ChartProps) {
  const holder = useRef<HTMLDivElement>(null);
  const legend = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot>();
  const latest = useRef({ mark, onPick });
  latest.current = { mark, onPick };

  useLayoutEffect(() => {
    const size = () => ({
      width: Math.max(120, holder.current!.clientWidth),
      height: Math.max(60, holder.current!.clientHeight),
    });
    const drawMark = (drawn: uPlot) => {
      const at = Math.round(drawn.valToPos(latest.current.mark ?? NaN, "x", true));
      if (!(at >= drawn.bbox.left - 1 && at <= drawn.bbox.left + drawn.bbox.width + 1)) return;
      drawn.ctx.fillStyle = markerColour;
      drawn.ctx.fillRect(at - 1, drawn.bbox.top, 2, drawn.bbox.height);
    };
    // With the pointer elsewhere, the legend gives the values at the mark.
    const readAtMark = (drawn: uPlot) => {
      const { mark } = latest.current;
      if (!small && mark !== undefined && !(drawn.cursor.left! >= 0))
        drawn.setLegend({ idx: drawn.valToIdx(mark) }, false);
    };
    const options = optionsFor(plot, small);
    const data: uPlot.AlignedData = [
      plot.x,
      ...plot.lines.map(({ values }) => values.map((value) => (Number.isNaN(value) ? null : value))),
    ];
    const mount = (_: uPlot, table: HTMLElement) => legend.current?.append(table);
    const made = (chart.current = new uPlot(
      {
        ...options,
        ...size(),
        legend: { ...options.legend, mount },
        hooks: { draw: [drawMark, readAtMark], setCursor: [readAtMark] },
      },
      data,
      holder.current!,
    ));
    made.over.onclick = () => latest.current.onPick?.(plot.x[made.cursor.idx ?? 0] ?? 0);
    const observer = new ResizeObserver(() => holder.current?.clientWidth && made.setSize(size()));
    observer.observe(holder.current!);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [plot, small]);
  useLayoutEffect(() => {
    if (chart.current?.status === 1) chart.current.redraw(false);
  }, [mark]);

  return (
    <div class={small ? "chart small" : "chart"}>
      <div ref={holder} class="chart-area" role="img" aria-label={plot.yLabel} />
      <div ref={legend} class="chart-legend" hidden={small} />
    </div>
  );
}
