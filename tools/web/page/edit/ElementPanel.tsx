import { hoursAndMinutes, withUnit } from "../format";
import { type Demand, type ElementRef, linkKinds, nodeKinds, type View } from "../protocol/model";
import { inWords, valueAt } from "../results/quantity";
import { change, remove, tryEdit } from "../state/editing";
import { model } from "../state/project";
import { caveat, earlier, lastRun, shownTime } from "../state/runs";
import { selection, sideTab } from "../state/selection";
import { t } from "../words";
import { kindPlural } from "../words/kinds";
import { Grid } from "./Grid";
import { PropertyList, sheetOf } from "./properties";

const sheet = sheetOf(() => (sideTab.value === "element" ? selection.value : undefined));

function Overview({ view }: { view: View }) {
  const count = (codes: number[], code: number) => codes.filter((each) => each === code).length;
  const counts = [
    ...nodeKinds.map((kind, code) => [kind, count(view.nodeKinds, code)] as const),
    ...linkKinds.map((kind, code) => [kind, count(view.linkKinds, code)] as const),
  ];
  return (
    <div class="stack overview">
      <p class="title">{view.title}</p>
      <dl class="facts">
        {counts.map(([kind, number]) => (
          <div>
            <dt>{kindPlural(kind)}</dt>
            <dd>{number}</dd>
          </div>
        ))}
      </dl>
      <p class="hint">
        {view.nodeIds.length > 0
          ? t("Click an element on the map, or find it by its ID, to see and change its properties.")
          : t(
              "Draw the network with the tools above the map. Begin with a reservoir and a junction, and join them with a pipe.",
            )}
      </p>
    </div>
  );
}

function Results({ element: { scope, id } }: { element: ElementRef }) {
  const shown = (lastRun.value?.quantities ?? [])
    .filter((quantity) => quantity.scope === scope)
    .map((quantity) => ({
      quantity,
      text: inWords(quantity, valueAt(quantity, id, shownTime.value)),
      before: earlier(quantity),
    }))
    .filter(({ text }) => text !== "");
  if (shown.length === 0) return null;
  return (
    <section class="stack results">
      <div class="row">
        <h3>{t("Results at {time}", { time: hoursAndMinutes(shownTime.value) })}</h3>
        {caveat.value && <span class="tag caution">{caveat.value}</span>}
      </div>
      <dl class="facts">
        {shown.map(({ quantity, text, before }) => (
          <div>
            <dt title={withUnit(quantity)}>{withUnit(quantity)}</dt>
            <dd>
              {text}
              {before && (
                <small>
                  {t("was {value}", { value: inWords(before, valueAt(before, id, shownTime.value)) || "–" })}
                </small>
              )}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function Demands({ id, demands, view }: { id: string; demands: Demand[]; view: View }) {
  const named = new Set([
    ...view.patterns.map((pattern) => pattern.id),
    ...demands.map(({ pattern }) => pattern).filter(Boolean),
  ]);
  const choices = [{ value: "", label: t("Default") }, ...[...named].map((value) => ({ value, label: value }))];
  const columns = [
    { label: withUnit({ label: t("Demand"), unit: view.units.flow }) },
    { label: t("Pattern"), choices, optional: true },
    { label: t("Category"), optional: true },
  ];
  const commit = (rows: string[][]) =>
    tryEdit({
      op: "demands",
      id,
      demands: rows.map(([base = "", pattern = "", category = ""]) => ({ base, pattern, category })),
    });
  return (
    <details open={demands.length > 1}>
      <summary>{t("Demand categories")}</summary>
      <Grid
        columns={columns}
        rows={demands.map(({ base, pattern, category }) => [base, pattern, category])}
        rowLabel={(row) => String(row + 1)}
        commit={commit}
      />
    </details>
  );
}

export function ElementPanel({ view }: { view: View }) {
  const shown = sheet.value;
  if (!selection.value || !shown || shown.owner.scope === "model") return <Overview view={view} />;
  const element = shown.owner;
  const { id } = element;
  return (
    <div class="stack element" key={shown.key}>
      <div class="row wrap">
        <h2 class="grow">{shown.heading}</h2>
        {model.value?.geometry?.find(element)?.kind === "pipe" && (
          <button onClick={() => void change({ op: "split", id })}>{t("Split")}</button>
        )}
        {element.scope === "link" && <button onClick={() => void change({ op: "reverse", id })}>{t("Reverse")}</button>}
        <button onClick={() => remove(element)}>{t("Delete")}</button>
      </div>
      <Results element={element} />
      <PropertyList sheet={shown} />
      {shown.demands && <Demands id={id} demands={shown.demands} view={view} />}
    </div>
  );
}
