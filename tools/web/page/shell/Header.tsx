import { computed, effect, signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { redo, redoable, undo, undoable } from "../state/editing";
import { chooseFiles, newModel } from "../state/opening";
import { model, projectNumber } from "../state/project";
import { compareWanted, lastRun, runBefore, runModel, running, stale, untrusted } from "../state/runs";
import { modelUnsaved, saveModel } from "../state/saving";
import { mainView } from "../state/selection";
import { language, t } from "../words";
import type { Language } from "../words/translator";
import { Dialog } from "./Dialog";
import { Help } from "./Help";
import { Icon, IconButton } from "./Icon";
import { Examples } from "./Welcome";

const reportedProject = signal(-1);
effect(() => void (mainView.value === "report" && (reportedProject.value = projectNumber.peek())));
const hasReport = computed(() => reportedProject.value === projectNumber.value);

const ViewSwitch = () => (
  <div class="row switch" hidden={!hasReport.value || !model.value}>
    <button aria-pressed={mainView.value === "map"} onClick={() => (mainView.value = "map")}>
      {t("Map")}
    </button>
    <button aria-pressed={mainView.value === "report"} onClick={() => (mainView.value = "report")}>
      {t("Report")}
    </button>
  </div>
);

function ModelActions() {
  const verdict = lastRun.value?.verdict;
  const run = () => {
    mainView.value = "map";
    void runModel();
  };
  return (
    <>
      <button class="quiet" title="Ctrl+S" onClick={() => void saveModel()}>
        <Icon name="save" />
        {t("Save")}
      </button>
      <IconButton icon="undo" label={t("Undo")} keys="Ctrl+Z" disabled={undoable.value.length === 0} onClick={undo} />
      <IconButton icon="redo" label={t("Redo")} keys="Ctrl+Y" disabled={redoable.value.length === 0} onClick={redo} />
      <button class="primary" title="Ctrl+Enter" aria-disabled={running.value} onClick={run}>
        <Icon name="play" />
        {t("Run")}
      </button>
      {verdict?.tone === "good" && !stale.value && !untrusted(lastRun.value) && (
        <span class="tag run-verdict good" role="status">
          {verdict.label}
        </span>
      )}
      <label class="row compare" hidden={!runBefore.value}>
        <input
          type="checkbox"
          checked={compareWanted.value}
          onChange={(event) => (compareWanted.value = event.currentTarget.checked)}
        />
        {t("Compare with the run before")}
      </label>
    </>
  );
}

export function Header() {
  const [dialog, setDialog] = useState<"examples" | "help">();
  const close = () => setDialog(undefined);
  return (
    <header class="row header">
      <span class="row brand">
        <Icon name="drop" />
        Caudal
      </span>
      <button class="quiet" onClick={() => void newModel()}>
        {t("New")}
      </button>
      <button class="quiet" onClick={() => setDialog("examples")}>
        {t("Examples")}
      </button>
      <button class="quiet" title="Ctrl+O" onClick={chooseFiles}>
        <Icon name="open" />
        {t("Open")}
      </button>
      {model.value && <ModelActions />}
      <span class="grow file-name">
        {model.value?.file}
        {modelUnsaved.value && <span class="hint"> • {t("not saved")}</span>}
      </span>
      <ViewSwitch />
      <select
        aria-label="Language / Idioma"
        value={language.value}
        onChange={(event) => (language.value = event.currentTarget.value as Language)}
      >
        <option value="en" lang="en">
          English
        </option>
        <option value="es" lang="es">
          Español
        </option>
      </select>
      <IconButton icon="help" label={t("Help")} onClick={() => setDialog("help")} />
      {dialog && (
        <Dialog title={dialog === "help" ? t("Help") : t("Examples")} wide onClose={close}>
          {dialog === "help" ? <Help /> : <Examples onChoose={close} />}
        </Dialog>
      )}
    </header>
  );
}
