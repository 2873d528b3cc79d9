import type { Bytes } from "./engine/messages";

const keptForMs = 60_000;

/** Hands a file to the browser, to be saved. Text is saved as UTF-8. */
export function download(name: string, content: Bytes | string | Blob) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name.slice(name.lastIndexOf("/") + 1);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), keptForMs);
}
