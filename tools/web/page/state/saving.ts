import { computed, signal } from "@preact/signals";
import { sameBytes } from "../bytes";
import { download } from "../download";
import type { Bytes } from "../engine/messages";
import { t } from "../words";
import { editsDone } from "./editing";
import { model, setSideFile, sideFiles, unsavedSideFiles } from "./project";
import { askUser } from "./questions";

/** The model as it was opened or last saved. */
export const savedBytes = signal<Bytes | undefined>(undefined);
export const modelUnsaved = computed(
  () => model.value !== undefined && !sameBytes(model.value.bytes, savedBytes.value),
);

function saveFile(name: string) {
  const [current, side] = [model.peek(), sideFiles.peek().get(name)];
  if (current?.file === name) {
    download(name, current.bytes);
    savedBytes.value = current.bytes;
  } else if (side) {
    download(name, side);
    setSideFile(name, side, "saved");
  }
}

export async function saveModel() {
  await editsDone();
  const current = model.peek();
  if (current) saveFile(current.file);
}

export const unsavedNames = () => [...(modelUnsaved.value ? [model.value!.file] : []), ...unsavedSideFiles.value];

/** Whether unsaved files may be replaced. The user may save them first. */
export async function mayReplace(unsaved: string[]): Promise<boolean> {
  if (unsaved.length === 0) return true;
  const lines = [t("The changes to {files} have not been saved.", { files: unsaved.join(", ") })];
  const choice = await askUser(t("Save your changes first?"), lines, {
    save: t("Save"),
    discard: t("Discard changes"),
  });
  if (choice === "save") unsaved.forEach(saveFile);
  return choice !== undefined;
}
