// What the whole window answers to: keys, dropped files and closing.

import { effect, signal } from "@preact/signals";
import { tools } from "../map/MapView";
import { backOut, takeTool } from "../map/tools";
import { drafts, redo, undo } from "../state/editing";
import { chooseFiles, openFromDisk } from "../state/opening";
import { model } from "../state/project";
import { question } from "../state/questions";
import { runModel } from "../state/runs";
import { modelUnsaved, saveModel, unsavedNames } from "../state/saving";
import { hasUnsavedAnswers } from "../studies/state";
import { language } from "../words";

export const filesOverhead = signal(false);

function actionFor(event: KeyboardEvent): (() => unknown) | undefined {
  const target = event.target as HTMLElement;
  const typing = target.matches("textarea, input:not([type=range], [type=checkbox])");
  const key = event.key.toLowerCase();
  if (event.altKey) return undefined;
  if (event.ctrlKey || event.metaKey) {
    // Text that is being typed has its own undo.
    const history =
      typing && target.dataset.draft !== "none" && target.id !== "search"
        ? {}
        : { z: event.shiftKey ? redo : undo, y: redo };
    const actions: Record<string, (() => unknown) | undefined> = {
      o: chooseFiles,
      s: saveModel,
      enter: runModel,
      ...history,
    };
    return actions[key];
  }
  if (key === "escape") return !typing || target.id === "search" ? backOut : undefined;
  if (typing || target.matches("select")) return undefined;
  if (key === "/") return () => document.getElementById("search")?.focus();
  const tool = tools[Number(key) - 1];
  return tool && (() => takeTool(tool));
}

function askBeforeClosing(event: BeforeUnloadEvent) {
  if (unsavedNames().length > 0 || drafts.size > 0 || hasUnsavedAnswers()) event.preventDefault();
}

export function listenToWindow() {
  addEventListener("beforeunload", askBeforeClosing);
  addEventListener("keydown", (event) => {
    const action = !event.defaultPrevented && !document.querySelector("dialog[open]") && actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
  // Unless both are claimed, the browser may leave the page to show the file.
  for (const type of ["dragenter", "dragover"] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      filesOverhead.value = true;
    });
  }
  addEventListener("dragleave", (event) => (filesOverhead.value &&= event.relatedTarget !== null));
  addEventListener("drop", (event) => {
    filesOverhead.value = false;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    if (!question.value) openFromDisk([...event.dataTransfer.files]);
  });
  effect(() => {
    document.documentElement.lang = language.value;
    document.title = model.value ? `${modelUnsaved.value ? "• " : ""}${model.value.file} – Caudal` : "Caudal";
  });
}
