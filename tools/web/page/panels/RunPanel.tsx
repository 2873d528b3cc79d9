import { hoursAndMinutes } from "../format";
import type { RunOutput } from "../protocol/model";
import { model } from "../state/project";
import { downloadOutput, lastRun, recordStride, type Run, stale } from "../state/runs";
import { t } from "../words";
import { Messages } from "./Messages";

const usualStrides = [1, 2, 4, 6, 12, 24];

function RecordEvery() {
  const step = model.value?.view?.times.reportStep ?? 0;
  const strides = [...new Set([...usualStrides, recordStride.value])].sort((a, b) => a - b);
  return (
    <label class="row">
      <span>{t("Record every")}</span>
      <select value={recordStride.value} onChange={(event) => (recordStride.value = Number(event.currentTarget.value))}>
        {strides.map((stride) => (
          <option key={stride} value={stride}>{`${hoursAndMinutes(stride * step)} h`}</option>
        ))}
      </select>
    </label>
  );
}

const Summary = ({ run }: { run: Run }) => (
  <div class="scrolls">
    <Messages messages={run.diagnostics} />
    <dl class="digest">
      {run.digest
        .filter(({ lines }) => lines.length > 0)
        .map(({ label, lines }) => (
          <div>
            <dt>{label}</dt>
            <dd>{lines.join("\n")}</dd>
          </div>
        ))}
    </dl>
  </div>
);

export function RunPanel() {
  const run = lastRun.value;
  const outputs: [RunOutput, string][] = [
    ["html", t("Report")],
    ["csv", "CSV"],
    ["rpt", ".rpt"],
    ["out", ".out"],
  ];
  return (
    <div class="panel run">
      <div class="row bar">
        {run && <span class={`tag ${stale.value ? "muted" : run.verdict.tone}`}>{run.verdict.label}</span>}
        {stale.value && <span class="tag caution">{t("out of date")}</span>}
        <span class="grow" />
        <RecordEvery />
        {run &&
          outputs.map(([output, name]) => (
            <button
              disabled={stale.value || run.ending === "bad_input"}
              aria-label={t("Download {name}", { name })}
              onClick={() => downloadOutput(output)}
            >
              ↓ {name}
            </button>
          ))}
      </div>
      {run ? <Summary run={run} /> : <p class="empty">{t("The model has not been run.")}</p>}
    </div>
  );
}
