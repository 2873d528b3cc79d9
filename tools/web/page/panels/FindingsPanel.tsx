import { computed } from "@preact/signals";
import { Field } from "../edit/Field";
import type { Diagnostic } from "../protocol/model";
import { examination, examinationStale, examine } from "../state/doctor";
import { editsDone, tryEdit } from "../state/editing";
import { hasErrors, model } from "../state/project";
import { t } from "../words";
import { type Message, Messages } from "./Messages";

function withMender(diagnostic: Diagnostic): Message {
  const { severity, line, lineText } = diagnostic;
  if (severity !== "error" || line === undefined || lineText === undefined) return diagnostic;
  const commit = (text: string) => tryEdit({ op: "line", line, text });
  return {
    ...diagnostic,
    extra: (
      <Field
        key={`${line} ${lineText}`}
        label={t("Mend line {line}", { line })}
        type="text"
        value={lineText}
        commit={commit}
      />
    ),
  };
}

/** The errors of the model as it now is, and then what the doctor found. Until then, all that reading the file found. */
export const findings = computed<Message[]>(() => {
  const read = model.value?.diagnostics ?? [];
  if (!examination.value) return read.map(withMender);
  const errors = read.filter(({ severity }) => severity === "error");
  const listed = new Set(errors.map(({ message }) => message));
  return [...errors.map(withMender), ...examination.value.findings.filter(({ message }) => !listed.has(message))];
});

export function FindingsPanel() {
  const broken = !!model.value && hasErrors(model.value);
  const verdict = broken ? undefined : examination.value?.verdict;
  return (
    <div class="panel findings">
      <div class="row bar">
        {broken && <span class="tag bad">{t("The model cannot be run until its errors are mended")}</span>}
        {verdict && <span class={`tag ${examinationStale.value ? "muted" : verdict.tone}`}>{verdict.label}</span>}
        {verdict && examinationStale.value && (
          <span class="tag caution">{t("The model has changed since it was examined")}</span>
        )}
        <span class="grow" />
        <button disabled={broken} onClick={() => void editsDone().then(examine)}>
          {verdict ? t("Examine again") : t("Examine")}
        </button>
      </div>
      <div class="scrolls">
        {examination.value?.limits?.map((limit) => (
          <p class="limit hint">{limit}</p>
        ))}
        <Messages messages={findings.value} />
        {verdict && findings.value.length === 0 && <p class="empty">{t("The doctor found nothing to report.")}</p>}
      </div>
    </div>
  );
}
