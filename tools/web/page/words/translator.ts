// Sentences are written in English where they are used. The compiler refuses one that its catalogue lacks.

import { signal } from "@preact/signals";

export type Language = "en" | "es";
export const language = signal<Language>(navigator.language.toLowerCase().startsWith("es") ? "es" : "en");

/** Gives a function that puts a sentence in the page's language, and fills each `{name}` in it. */
export function translator<English extends string>(spanish: Record<English, string>) {
  return (english: English, values: Record<string, string | number> = {}) =>
    (language.value === "es" ? spanish[english] : english).replace(/\{(\w+)\}/g, (whole, name: string) =>
      String(values[name] ?? whole),
    );
}
