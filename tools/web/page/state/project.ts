// The user's files. The page holds them, so that no fault of the engine can lose them.

import { signal } from "@preact/signals";
import type { Bytes, Files } from "../engine/messages";
import type { Geometry } from "../map/geometry";
import type { Diagnostic, View } from "../protocol/model";

export interface Model {
  /** The name under which the engine is given it. */
  file: string;
  /** Never changed in place: an edit gives another array. */
  bytes: Bytes;
  /** If the user chose one. */
  encoding?: string;
  /** The encoding in which it was read, and those that the user may choose. */
  readAs: string;
  encodings: string[];
  view: View | null;
  geometry: Geometry | null;
  diagnostics: Diagnostic[];
}

export const model = signal<Model | undefined>(undefined);
/** Study files, catalogues and whatever else was opened beside the model. */
export const sideFiles = signal<Files>(new Map());
/** The side files that were changed here and not saved since. Closing the tab asks about them. */
export const unsavedSideFiles = signal<ReadonlySet<string>>(new Set());
/** Goes up whenever other work takes the place of what was open. */
export const projectNumber = signal(0);

export function setSideFile(name: string, bytes: Bytes, state: "saved" | "unsaved") {
  const unsaved = new Set(unsavedSideFiles.peek());
  unsaved[state === "saved" ? "delete" : "add"](name);
  sideFiles.value = new Map(sideFiles.peek()).set(name, bytes);
  unsavedSideFiles.value = unsaved;
}

/** The side files, and the model as it now is. */
export function projectFiles(): Map<string, Bytes> {
  const files = new Map(sideFiles.value);
  return model.value ? files.set(model.value.file, model.value.bytes) : files;
}

export const hasErrors = ({ diagnostics }: Model) => diagnostics.some(({ severity }) => severity === "error");
