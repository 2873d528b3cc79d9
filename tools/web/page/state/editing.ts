// Changes to the model, and their undoing. They are made in turn, each on what the last one left.

import { batch, effect, signal, untracked } from "@preact/signals";
import { type Patch, patchBetween, patched, sameBytes } from "../bytes";
import type { Edit, ElementRef } from "../protocol/model";
import { language, t } from "../words";
import { describeError, notify } from "./notices";
import { type Model, model, projectNumber } from "./project";
import { ask, modelFrom, readModel, task } from "./requests";
import { chosenCurve, chosenPattern, select, selection } from "./selection";

/** Past this, the oldest edits can no longer be undone. */
const mostHistoryBytes = 256e6;

export const undoable = signal<readonly Patch[]>([]);
export const redoable = signal<readonly Patch[]>([]);
effect(() => {
  void projectNumber.value;
  undoable.value = redoable.value = [];
});

/** The pipe that was last split, and the new pipe that is its second part. */
export const lastSplit = signal<{ pipe: string; part: string } | undefined>(undefined);

let queue: Promise<unknown> = Promise.resolve();

export function inTurn<Result>(work: () => Promise<Result> | Result): Promise<Result | undefined> {
  const done = task(queue.then(work));
  queue = done;
  return done;
}

/** For each field that holds what the model does not, the function that sends it. */
export const drafts = new Map<object, () => void>();

export const warnOfDraft = () =>
  notify("caution", t("Something that you typed was not applied, so it is not in the model."));

/** Sends what is being typed, and waits for every edit. */
export async function editsDone() {
  for (const send of [...drafts.values()]) send();
  await queue;
  if (drafts.size > 0) warnOfDraft();
}

function adopt(next: Model) {
  model.value = next;
  const chosen = selection.peek();
  if (chosen && !next.geometry?.find(chosen)) selection.value = undefined;
}

function remember(patch: Patch) {
  const kept = [...undoable.peek(), patch];
  let size = kept.reduce((sum, { middle }) => sum + middle.length, 0);
  while (size > mostHistoryBytes && kept.length > 1) size -= kept.shift()!.middle.length;
  undoable.value = kept;
  redoable.value = [];
}

function followRenaming(edit: Edit) {
  if (edit.op !== "set" || edit.name !== "id" || edit.owner.scope === "model") return;
  const { scope, id } = edit.owner;
  const renamed = edit.value.trim();
  if (scope === "pattern") chosenPattern.value = renamed;
  else if (scope === "curve") chosenCurve.value = renamed;
  else if (selection.peek()?.scope === scope && selection.peek()?.id === id) selection.value = { scope, id: renamed };
}

async function apply(before: Model, edit: Edit): Promise<string | undefined> {
  const { answer, files } = await ask("edit", before, { edits: [edit] });
  if ("refused" in answer) return answer.refused;
  const after = modelFrom({ answer, files }, before);
  batch(() => {
    if (!sameBytes(after.bytes, before.bytes)) remember(patchBetween(after.bytes, before.bytes));
    followRenaming(edit);
    adopt(after);
    if (answer.added[0]) select(answer.added[0]);
    if (edit.op === "split" && answer.added[1]) lastSplit.value = { pipe: edit.id, part: answer.added[1].id };
    for (const notice of answer.notices) notify("caution", notice);
  });
  return undefined;
}

/** Gives the reason if the edit was not made. An edit that builds on the model is given as a function of it. */
export function tryEdit(edit: Edit | ((current: Model) => Edit)): Promise<string | undefined> {
  return inTurn(() => {
    const before = model.peek();
    return before && apply(before, typeof edit === "function" ? edit(before) : edit).catch(describeError);
  });
}

/** Tells the user if the edit was not made. */
export async function change(edit: Parameters<typeof tryEdit>[0]) {
  const refusal = await tryEdit(edit);
  if (refusal !== undefined) notify("bad", refusal);
}

export const remove = ({ scope, id }: ElementRef) => void change({ op: "delete", element: { scope, id } });

function step(from: typeof undoable, to: typeof undoable) {
  void inTurn(async () => {
    const [before, patch] = [model.peek(), from.peek().at(-1)];
    if (!before || !patch) return;
    const after = await readModel({ ...before, bytes: patched(before.bytes, patch) });
    batch(() => {
      from.value = from.peek().slice(0, -1);
      to.value = [...to.peek(), patchBetween(after.bytes, before.bytes)];
      adopt(after);
    });
  });
}

export const undo = () => step(undoable, redoable);
export const redo = () => step(redoable, undoable);

export function readAgain(changes: Pick<Model, "encoding"> = {}) {
  void inTurn(async () => {
    const current = model.peek();
    if (!current) return;
    const next = await readModel({ ...current, ...changes });
    batch(() => adopt(next));
  });
}

language.subscribe(() => untracked(readAgain));
