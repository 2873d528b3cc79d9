import { useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import { download } from "../download";
import type { Bytes } from "../engine/messages";
import { Messages } from "./Messages";
import { changedSince, isOfOpenModel, type Result, title, work } from "./state";
import { WavePlot } from "./WavePlot";
import { t } from "./words";

function Summary({ result, openReport }: { result: Result; openReport?: () => void }) {
  const { reasons, facts, digest, messages, wave } = result.outcome;
  const frames = wave && result.written.get(wave.file);
  return (
    <div class="stack study-sheet">
      {reasons.length > 0 && (
        <ul class="study-reasons">
          {reasons.map((reason, index) => (
            <li key={index}>{reason}</li>
          ))}
        </ul>
      )}
      {frames && <WavePlot wave={wave} bytes={frames} />}
      <dl class="study-facts">
        {facts.map(({ label, value, remark }, index) => (
          <div key={index}>
            <dt>{label}</dt>
            <dd>
              <b>{value}</b> {remark}
            </dd>
          </div>
        ))}
      </dl>
      {digest && <pre>{digest}</pre>}
      {openReport && (
        <p>
          <button type="button" class="link" onClick={openReport}>
            {t("See the tables and charts in the full report")}
          </button>
        </p>
      )}
      <Messages
        messages={isOfOpenModel(result) ? messages : messages.map((message) => ({ ...message, element: null }))}
      />
    </div>
  );
}

/** The frame has no origin, so the report can reach nothing of the page's. */
function FullReport({ bytes }: { bytes: Bytes }) {
  const address = useMemo(() => URL.createObjectURL(new Blob([bytes], { type: "text/html" })), [bytes]);
  useEffect(() => () => URL.revokeObjectURL(address), [address]);
  return <iframe title={t("Full report")} sandbox="allow-scripts allow-downloads allow-modals" src={address} />;
}

function Downloads({ result }: { result: Result }) {
  const { form, outcome, written, request, files } = result;
  const all = new Map<string, Bytes | string>(
    [...written].filter(([name]) => name !== outcome.wave?.file && !/(^|\/)\./.test(name)),
  );
  const inputs = new Map<string, Bytes | string>(form.file === null ? [] : [[form.file, form.text]]);
  const modelBytes = files.get(request.model ?? "");
  if (request.model !== null && modelBytes) inputs.set(request.model, modelBytes);
  const list = (some: [string, Bytes | string][]) => (
    <ul class="study-files">
      {some.map(([name, content]) => (
        <li key={name}>
          <button type="button" class="link" onClick={() => download(name, content)}>
            {name.slice(name.lastIndexOf("/") + 1)}
          </button>
        </li>
      ))}
    </ul>
  );
  const outputs = [...all].filter(([name]) => name !== form.file).sort(([a], [b]) => a.localeCompare(b));
  const parts = [
    [t("Reports and models"), outputs.filter(([name]) => !name.includes("/"))],
    [t("Tables"), outputs.filter(([name]) => name.includes("/"))],
    [t("The inputs, as they were run"), [...inputs]],
  ] as const;
  return (
    <div class="stack study-sheet">
      {parts.map(
        ([heading, some]) =>
          some.length > 0 && (
            <section key={heading}>
              <h3>{heading}</h3>
              {list([...some])}
            </section>
          ),
      )}
      <p class="hint">
        {t("In a folder with these inputs and the files that they name, this command gives the same result:")}
      </p>
      <pre>{form.command}</pre>
    </div>
  );
}

function Shown({ result }: { result: Result }) {
  const part = useSignal<"summary" | "report" | "downloads">("summary");
  const { verdict } = result.outcome;
  const report = result.written.get(result.outcome.report ?? "");
  const changed = changedSince(result);
  const tab = (name: typeof part.value, label: string) => (
    <button type="button" aria-pressed={part.value === name} onClick={() => (part.value = name)}>
      {label}
    </button>
  );
  return (
    <div class="study-result">
      <div class="stack study-head">
        <div class="row">
          <h2 class="grow">{title.value}</h2>
          {tab("summary", t("Summary"))}
          {report && tab("report", t("Full report"))}
          {tab("downloads", t("Downloads"))}
        </div>
        <div class="stack" role="status">
          {changed && (
            <p class="message caution study-stale">
              {changed === "model"
                ? t("Out of date: the model has changed since this result. Run the study again.")
                : t("Out of date: the study has changed since this result. Run it again.")}
            </p>
          )}
          {result.form.textForOpenModel !== null && <p class="message plain">{result.form.notice}</p>}
          {verdict && <p class={`message study-verdict ${changed ? "muted" : verdict.tone}`}>{verdict.label}</p>}
        </div>
      </div>
      {part.value === "summary" && <Summary result={result} openReport={report && (() => (part.value = "report"))} />}
      {part.value === "report" && report && <FullReport bytes={report} />}
      {part.value === "downloads" && <Downloads result={result} />}
    </div>
  );
}

export function StudyReport() {
  const { result } = work.value;
  return result ? (
    <Shown key={result} result={result} />
  ) : (
    <p class="hint study-head">{t("This study has no result yet.")}</p>
  );
}
