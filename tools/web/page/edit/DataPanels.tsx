// The panels for what is not on the map: patterns, curves, controls and options.

import type { Signal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { hoursAndMinutes } from "../format";
import { distinct } from "../palette";
import { Chart } from "../plot/Chart";
import type { Curve, CurveKind, Pattern, View } from "../protocol/model";
import { change, readAgain, remove, tryEdit } from "../state/editing";
import { model } from "../state/project";
import { chosenCurve, chosenPattern, sideTab } from "../state/selection";
import { t } from "../words";
import { Field } from "./Field";
import { Grid } from "./Grid";
import { PropertyList, sheetOf } from "./properties";

const chosenOf = <Item extends { id: string }>(items: Item[] = [], id: string) =>
  items.find((item) => item.id === id) ?? items[0];

const sheet = sheetOf(() => {
  if (sideTab.value === "options") return { scope: "model" };
  const pattern = sideTab.value === "patterns" && chosenOf(model.value?.view?.patterns, chosenPattern.value);
  const curve = sideTab.value === "curves" && chosenOf(model.value?.view?.curves, chosenCurve.value);
  return pattern ? { scope: "pattern", id: pattern.id } : curve ? { scope: "curve", id: curve.id } : undefined;
});

const SheetOf = ({ scope }: { scope: "model" | "pattern" | "curve" }) =>
  sheet.value?.owner.scope === scope ? (
    <PropertyList key={sheet.value.key} sheet={sheet.value} headings={scope === "model"} />
  ) : null;

interface ChooserProps {
  scope: "pattern" | "curve";
  label: string;
  items: { id: string }[];
  chosen: Signal<string>;
}

function Chooser({ scope, label, items, chosen }: ChooserProps) {
  const item = chosenOf(items, chosen.value);
  if (!item) return <p class="hint grow">{t("The model has none yet.")}</p>;
  return (
    <>
      <select
        class="grow"
        aria-label={label}
        value={item.id}
        onChange={(event) => (chosen.value = event.currentTarget.value)}
      >
        {items.map(({ id }) => (
          <option key={id} value={id}>
            {id}
          </option>
        ))}
      </select>
      <button onClick={() => remove({ scope, id: item.id })}>{t("Delete")}</button>
    </>
  );
}

function PatternEditor({ pattern: { id, factors }, step }: { pattern: Pattern; step: number }) {
  const plot = useMemo(
    () => ({
      x: [...factors, 0].map((_, period) => (period * step) / 3600),
      lines: [
        {
          label: t("Factor"),
          colour: distinct[0]!,
          values: [...factors, factors.at(-1) ?? NaN],
          stepped: true,
          filled: true,
        },
      ],
      xLabel: t("Time (h)"),
      yLabel: t("Factor"),
      hours: true,
      fromZero: true,
    }),
    [factors, step],
  );
  const commit = (rows: string[][]) => tryEdit({ op: "pattern", id, factors: rows.flat() });
  return (
    <>
      <Chart plot={plot} small />
      <Grid
        columns={[{ label: t("Factor") }]}
        rows={factors.map((factor) => [String(factor)])}
        rowLabel={(period) => hoursAndMinutes(period * step)}
        commit={commit}
      />
    </>
  );
}

export function PatternsPanel({ view }: { view: View }) {
  const pattern = chosenOf(view.patterns, chosenPattern.value);
  const periodsInDay = Math.min(288, Math.max(1, Math.round(86400 / view.times.patternStep)));
  return (
    <div class="stack">
      <div class="row">
        <Chooser scope="pattern" label={t("Pattern")} items={view.patterns} chosen={chosenPattern} />
        <button onClick={() => void change({ op: "pattern", factors: Array<string>(periodsInDay).fill("1") })}>
          {t("New pattern")}
        </button>
      </div>
      <SheetOf scope="pattern" />
      {view.times.patternStart > 0 && (
        <p>{t("The run begins at {time} of each pattern.", { time: hoursAndMinutes(view.times.patternStart) })}</p>
      )}
      {pattern && <PatternEditor key={pattern.id} pattern={pattern} step={view.times.patternStep} />}
    </div>
  );
}

function CurveEditor({ curve }: { curve: Curve }) {
  const { id, points, xLabel, yLabel } = curve;
  const plot = useMemo(() => {
    const sorted = points.toSorted(([a], [b]) => a - b);
    return {
      x: sorted.map(([x]) => x),
      lines: [{ label: yLabel, colour: distinct[0]!, values: sorted.map(([, y]) => y), dotted: true }],
      xLabel,
      yLabel,
      fromZero: true,
    };
  }, [curve]);
  const commit = (rows: string[][]) => tryEdit({ op: "curve", id, points: rows.map(([x = "", y = ""]) => [x, y]) });
  return (
    <>
      <Chart plot={plot} small />
      {curve.kind === "pump" && (points.length === 1 || (points.length === 3 && points[0]![0] === 0)) && (
        <p class="hint">{t("The run fits a smooth curve to these points.")}</p>
      )}
      <Grid
        columns={[{ label: xLabel }, { label: yLabel }]}
        rows={points.map((point) => point.map(String))}
        rowLabel={(row) => String(row + 1)}
        commit={commit}
      />
    </>
  );
}

export function CurvesPanel({ view }: { view: View }) {
  const curve = chosenOf(view.curves, chosenCurve.value);
  const add = (kind: CurveKind) =>
    void change({
      op: "curve",
      kind,
      points:
        kind === "pump"
          ? [["10", "10"]]
          : [
              ["0", "0"],
              ["10", "10"],
            ],
    });
  const kinds: [CurveKind, string][] = [
    ["pump", t("Pump")],
    ["efficiency", t("Efficiency")],
    ["volume", t("Volume")],
    ["head_loss", t("Head loss")],
    ["valve", t("Valve")],
  ];
  return (
    <div class="stack">
      <div class="row">
        <Chooser scope="curve" label={t("Curve")} items={view.curves} chosen={chosenCurve} />
      </div>
      <details>
        <summary>{t("New curve")}</summary>
        <div class="row wrap">
          {kinds.map(([kind, name]) => (
            <button onClick={() => add(kind)}>{name}</button>
          ))}
        </div>
      </details>
      <SheetOf scope="curve" />
      {curve && <CurveEditor key={curve.id} curve={curve} />}
    </div>
  );
}

export const ControlsPanel = ({ view }: { view: View }) => (
  <div class="stack controls">
    <p class="hint">{t("Write these as in an .inp file. They are applied when you leave the box.")}</p>
    <Field
      label={t("Simple controls")}
      type="lines"
      rows={8}
      value={view.controls}
      commit={(text) => tryEdit({ op: "controls", text })}
    />
    <p class="hint">
      {t("For example:")} <code>LINK 9 OPEN IF NODE 2 BELOW 1.5</code>
    </p>
    <Field
      label={t("Rules")}
      type="lines"
      rows={14}
      value={view.rules}
      commit={(text) => tryEdit({ op: "rules", text })}
    />
    <p class="hint">
      {t("For example:")} <code>{"RULE 1\nIF TANK 2 LEVEL ABOVE 5\nTHEN PUMP 9 STATUS IS CLOSED"}</code>
    </p>
  </div>
);

export function OptionsPanel() {
  const { readAs, encodings } = model.value!;
  return (
    <div class="stack">
      <SheetOf scope="model" />
      <h3>{t("File")}</h3>
      <label class="field">
        <span>{t("Read its text as")}</span>
        <select value={readAs} onChange={(event) => readAgain({ encoding: event.currentTarget.value })}>
          {[...new Set([readAs, ...encodings])].map((encoding) => (
            <option key={encoding}>{encoding}</option>
          ))}
        </select>
      </label>
    </div>
  );
}
