// Bringing files into the page. What is open stays until the new model has been read, and the user has agreed.

import { batch } from "@preact/signals";
import { quickEngine } from "../engine/client";
import type { Files } from "../engine/messages";
import type { Opened } from "../protocol/model";
import { hasUnsavedAnswers } from "../studies/state";
import { language, t } from "../words";
import { examine } from "./doctor";
import { editsDone, inTurn } from "./editing";
import { jobs } from "./jobs";
import { describeError, notices, notify } from "./notices";
import { hasErrors, type Model, model, projectNumber, setSideFile, sideFiles, unsavedSideFiles } from "./project";
import { askUser } from "./questions";
import { modelFrom, readModel, task } from "./requests";
import { mayReplace, savedBytes, unsavedNames } from "./saving";
import { dockSize, dockTab, mainView, picking, route, selection, sideTab } from "./selection";

const mostFileBytes = 200e6;
const mostErrorsShown = 4;
const isModel = (name: string) => /\.(inp|net)$/i.test(name);
const isStudy = (name: string) => /\.toml$/i.test(name);
const isSideFile = (name: string) => isStudy(name) || /\.(csv|tsv|txt|dat|json)$/i.test(name);

async function mayClearForms() {
  if (!hasUnsavedAnswers()) return true;
  const lines = [t("The answers in a study's form have not been saved, and will be lost.")];
  return (await askUser(t("Clear the study forms?"), lines, { clear: t("Clear the forms") }, false)) !== undefined;
}

async function replaceProject(next: Model | undefined, others: Files, keepSideFiles = false) {
  if (!(await mayClearForms())) return;
  if (!keepSideFiles && !(await mayReplace(unsavedNames()))) return;
  for (const job of jobs.peek()) job.cancel();
  picking.peek()?.finish(undefined);
  batch(() => {
    if (!keepSideFiles) {
      sideFiles.value = new Map();
      unsavedSideFiles.value = new Set();
    }
    for (const [name, bytes] of others) setSideFile(name, bytes, "saved");
    model.value = next;
    savedBytes.value = next?.bytes;
    selection.value = undefined;
    route.value = notices.value = [];
    mainView.value = "map";
    sideTab.value = next ? "element" : "study";
    dockTab.value = "findings";
    dockSize.value = "usual";
    projectNumber.value++;
  });
  if (next?.geometry?.nodeCount && !hasErrors(next)) examine();
}

async function readOrExplain(file: string, files: Files): Promise<Model | undefined> {
  const title = t("{file} cannot be read as a model", { file });
  const read = await readModel({ file, bytes: files.get(file)! }).catch(describeError);
  if (typeof read === "string") return askUser<never>(title, [read], {});
  if (read.geometry && (read.geometry.nodeCount > 0 || !hasErrors(read))) return read;
  const errors = read.diagnostics.filter(({ severity }) => severity === "error");
  const lines = errors
    .slice(0, mostErrorsShown)
    .map(({ line, message }) => (line ? `${t("Line {line}", { line })}: ${message}` : message));
  const mendable = errors.some(({ lineText }) => lineText !== undefined);
  // A sewer's model also ends in .inp, and is for a study to read.
  const keepable = /\.inp$/i.test(file) && file !== model.peek()?.file;
  const options = {
    ...(mendable && { mend: t("Open it to mend it") }),
    ...(keepable && { keep: t("Keep it for a study") }),
  };
  const choice = await askUser(title, lines, options, false);
  if (choice === "keep") await addSideFiles(files);
  return choice === "mend" ? read : undefined;
}

async function addSideFiles(files: Files) {
  const names = [...files.keys()];
  if (!names.some((name) => isSideFile(name) || isModel(name))) {
    return notify(
      "bad",
      t("{files} is not a model (.inp or .net), a study (.toml) or a table (.csv).", { files: names.join(", ") }),
    );
  }
  if (!(await mayReplace(names.filter((name) => unsavedSideFiles.peek().has(name))))) return;
  batch(() => {
    for (const [name, bytes] of files) setSideFile(name, bytes, "saved");
    if (!model.peek() || names.some((name) => isStudy(name) || isModel(name))) sideTab.value = "study";
  });
  notify("plain", t("Added {files}.", { files: names.join(", ") }));
}

/** The first model among them replaces what is open. With none they are added to it, unless they are a `whole` project. */
export async function openFiles(files: Files, whole = false) {
  await editsDone();
  await inTurn(async () => {
    const file = [...files.keys()].find(isModel);
    if (file === undefined) return whole ? replaceProject(undefined, files) : addSideFiles(files);
    const next = await readOrExplain(file, files);
    if (!next) return;
    const others = new Map([...files].filter(([name]) => name !== file && name !== next.file));
    // Studies that were dropped ahead of their model stay with it.
    await replaceProject(next, others, !whole && !model.peek() && unsavedNames().length === 0);
  });
}

export function openFromDisk(chosen: File[]) {
  const read = async (file: File) => {
    if (file.size > mostFileBytes) {
      throw new Error(
        t("{file} is over {size} MB, which is the most that this page opens.", {
          file: file.name,
          size: mostFileBytes / 1e6,
        }),
      );
    }
    const content = await file.arrayBuffer().catch(() => {
      throw new Error(
        t("{file} could not be read. If it is a folder, drop the files that it holds.", { file: file.name }),
      );
    });
    return [file.name, new Uint8Array(content)] as const;
  };
  if (chosen.length > 0) void task(Promise.all(chosen.map(read)).then((files) => openFiles(new Map(files))));
}

// It is kept, since the browser may collect an element that is not in the page while its dialog is open.
const chooser = Object.assign(document.createElement("input"), { type: "file", multiple: true });
chooser.onchange = () => openFromDisk([...(chooser.files ?? [])]);

export function chooseFiles() {
  chooser.value = ""; // So that the same file can be chosen again.
  chooser.click();
}

export async function newModel() {
  const units = await askUser(t("New model"), [t("Which units will it use?")], {
    LPS: t("Metric (L/s)"),
    GPM: t("US (gpm)"),
  });
  if (!units) return;
  await inTurn(async () => {
    const file = `${t("model")}.inp`;
    const created = await quickEngine.request<Opened>("create", { language: language.peek(), file, units });
    await replaceProject(modelFrom(created, { file, bytes: new Uint8Array() }), new Map());
  });
}
