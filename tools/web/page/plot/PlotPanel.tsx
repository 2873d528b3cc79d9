// A quantity over time, for the selected element and any that were kept, beside the run before.

import { computed, effect, signal } from "@preact/signals";
import { downloadCsv } from "../csv";
import { singlePrecision, stemOf, withUnit } from "../format";
import { colourings } from "../map/colouring";
import { distinct } from "../palette";
import type { ElementRef } from "../protocol/model";
import { history, type Scope } from "../results/quantity";
import { model, projectNumber } from "../state/project";
import { caveat, earlier, lastRun, shownTime, wantedTime } from "../state/runs";
import { selection } from "../state/selection";
import { t } from "../words";
import { Chart, type Plot } from "./Chart";

const kept = signal<readonly ElementRef[]>([]);
const chosenKeys = signal<Partial<Record<Scope, string>>>({});
effect(() => {
  void projectNumber.value;
  kept.value = [];
});

const scope = computed(() => (selection.value ?? kept.value.at(-1))?.scope as Scope | undefined);
const keptIds = computed(() => kept.value.filter((element) => element.scope === scope.value).map(({ id }) => id));
const offered = computed(() => lastRun.value?.quantities.filter((quantity) => quantity.scope === scope.value) ?? []);

/** That of the map, until the user chooses another. */
const quantity = computed(() => {
  const keys = scope.value ? [chosenKeys.value[scope.value], colourings[scope.value].quantity.value?.key] : [];
  return keys.map((wanted) => offered.value.find(({ key }) => key === wanted)).find(Boolean) ?? offered.value[0];
});

const plot = computed<Plot | undefined>(() => {
  const now = quantity.value;
  if (!now) return undefined;
  const before = earlier(now);
  const times = [...new Set([...(now.times ?? []), ...(before?.times ?? [])])].sort((a, b) => a - b);
  const ids = [...new Set([...keptIds.value, ...(selection.value ? [selection.value.id] : [])])];
  const lines = ids.flatMap((id, i) => {
    const style = { colour: distinct[i % distinct.length]!, stepped: now.words !== undefined };
    const line = { ...style, label: id, values: history(now, id, times) };
    return before
      ? [
          line,
          { ...style, label: t("{name}, run before", { name: id }), values: history(before, id, times), dashed: true },
        ]
      : [line];
  });
  return {
    x: times.map((seconds) => seconds / 3600),
    lines,
    xLabel: t("Time (h)"),
    yLabel: withUnit(now),
    hours: true,
    words: now.words,
  };
});

function downloadPlot({ x, lines, xLabel, yLabel, words }: Plot) {
  const heading = [xLabel, ...lines.map(({ label }) => `${label}: ${yLabel}${caveat.value && ` [${caveat.value}]`}`)];
  const rows = x.map((hours, i) => [
    singlePrecision(hours),
    ...lines.map(({ values }) => words?.[values[i]!] ?? singlePrecision(values[i]!)),
  ]);
  downloadCsv(`${stemOf(model.value?.file ?? "")}-${t("plot")}.csv`, [heading, ...rows]);
}

export function PlotPanel() {
  const [shown, element] = [plot.value, selection.value];
  if (!lastRun.value?.times.length)
    return <p class="empty">{t("Run the model, and click an element to plot it over time.")}</p>;
  if (!shown) return <p class="empty">{t("Click an element to plot it over time.")}</p>;
  const choose = (key: string) => (chosenKeys.value = { ...chosenKeys.value, [scope.value!]: key });
  return (
    <div class="panel plot">
      <div class="row bar">
        <select
          aria-label={t("Plotted quantity")}
          value={quantity.value?.key}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {offered.value.map((each) => (
            <option key={each.key} value={each.key}>
              {withUnit(each)}
            </option>
          ))}
        </select>
        <button
          disabled={!element || keptIds.value.includes(element.id)}
          onClick={() => (kept.value = [...kept.value, element!])}
        >
          {t("Keep on the plot")}
        </button>
        {kept.value.length > 0 && <button onClick={() => (kept.value = [])}>{t("Clear")}</button>}
        {caveat.value && <span class="tag caution">{caveat.value}</span>}
        <span class="grow" />
        <button onClick={() => downloadPlot(shown)}>{t("Download CSV")}</button>
      </div>
      <Chart
        plot={shown}
        mark={shownTime.value / 3600}
        onPick={(hours) => (wantedTime.value = Math.round(hours * 3600))}
      />
    </div>
  );
}
