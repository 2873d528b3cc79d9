import { useEffect, useRef } from "preact/hooks";
import { notifyError } from "../state/notices";
import { mainView } from "../state/selection";
import { Group } from "./Fields";
import { Messages } from "./Messages";
import * as state from "./state";
import { t } from "./words";

function Choosers() {
  const hasFile = state.form.value?.file !== null;
  return (
    <>
      <label class="study-field study-wide">
        <span>{t("Kind of study")}</span>
        <select value={state.chosen.value} onChange={(event) => (state.chosen.value = event.currentTarget.value)}>
          {state.studies.value.map((study) => (
            <option key={study.name} value={study.name}>
              {study.title}
            </option>
          ))}
        </select>
      </label>
      <p class="hint">{state.studies.value.find((study) => study.name === state.chosen.value)?.summary}</p>
      {hasFile && state.studyFiles.value.length > 0 && (
        <label class="study-field">
          <span>{t("Take it from")}</span>
          <select
            value={state.ownFile.value ?? ""}
            onChange={(event) => state.chooseFile(event.currentTarget.value || null)}
          >
            <option value="">{t("The form")}</option>
            {state.studyFiles.value.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
    </>
  );
}

function StudyText({ file }: { file: string }) {
  const isOwn = state.ownFile.value !== null;
  return (
    <fieldset class="stack">
      <legend>{t("Study file")}</legend>
      <textarea
        class="code"
        aria-label={t("Text of the study")}
        rows={isOwn ? 20 : 14}
        spellcheck={false}
        value={state.text.value}
        onInput={(event) => state.editText(event.currentTarget.value)}
      />
      <p class="hint">
        {isOwn
          ? t("This text is {file}. The form keeps its own answers.", { file })
          : t("The form writes this text. Edit it for anything that the form does not ask.")}
      </p>
    </fieldset>
  );
}

/** Why the last run gave no result. What is wrong with an answer stands beside its field instead. */
function Failure() {
  const { failure } = state.work.value;
  const messages = failure?.messages ?? [];
  const errors = messages.filter((message) => message.severity === "error");
  return (
    <div class="stack study-failure" role="alert" tabIndex={-1}>
      <Messages messages={errors.length > 0 ? errors.filter((error) => error.field === null) : messages} />
    </div>
  );
}

export function StudyPanel() {
  useEffect(state.followInputs, []);
  const panel = useRef<HTMLFormElement>(null);
  const form = state.form.value;
  const { result } = state.work.value;
  const forOpenModel = form?.textForOpenModel;

  const submit = async (event: Event) => {
    event.preventDefault();
    if (state.running.peek() || (await state.run())) return;
    await new Promise(requestAnimationFrame);
    const fault = panel.current?.querySelector<HTMLElement>("[aria-invalid=true], .study-failure:not(:empty)");
    const shown = fault ?? panel.current?.querySelector<HTMLElement>(".study-notice");
    shown?.closest("details")?.setAttribute("open", "");
    shown?.focus({ preventScroll: true });
    shown?.scrollIntoView({ block: "center" });
  };

  return (
    <form ref={panel} class="study stack" noValidate onSubmit={(event) => void submit(event)}>
      <Choosers />
      {form?.notice && (
        <p class="message caution study-notice" tabIndex={-1}>
          {form.notice}{" "}
          {forOpenModel && (
            <button type="button" class="link" onClick={() => state.editText(forOpenModel)}>
              {t("Use the open model")}
            </button>
          )}
        </p>
      )}
      <Failure />
      {form?.groups.map((group) => (
        <Group key={`${state.chosen.value} ${group.key}`} group={group} />
      ))}
      {form?.file && <StudyText key="text" file={form.file} />}
      <div key="actions" class="row wrap study-actions">
        <button type="submit" class="primary" aria-disabled={state.running.value}>
          {t("Run the study")}
        </button>
        {form?.file && (
          <button type="button" onClick={() => void state.saveStudy().catch(notifyError)}>
            {t("Save the study")}
          </button>
        )}
        {result && mainView.value !== "report" && (
          <button type="button" onClick={() => (mainView.value = "report")}>
            {t("See the result")}
          </button>
        )}
      </div>
    </form>
  );
}
