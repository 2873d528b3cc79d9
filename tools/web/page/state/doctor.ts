// The doctor's findings. It makes a trial run, so it looks at a model when that is opened, and then when asked.

import { computed, effect, signal } from "@preact/signals";
import { sameBytes } from "../bytes";
import type { Examined } from "../protocol/model";
import { language, t } from "../words";
import { model, projectNumber } from "./project";
import { askAsJob, type Source, task } from "./requests";

export const examination = signal<(Examined & { source: Source }) | undefined>(undefined);
export const examinationStale = computed(
  () => !!examination.value && !sameBytes(examination.value.source.bytes, model.value?.bytes),
);

let underWay: AbortController | undefined;

export function examine() {
  const source = model.peek();
  if (!source) return;
  underWay?.abort();
  const { signal } = (underWay = new AbortController());
  void task(
    askAsJob(t("Examining the model"), "doctor", source, {}, signal).then(
      ({ answer }) => void (examination.value = { ...answer, source }),
      (error: unknown) => {
        if (!signal.aborted) throw error;
      },
    ),
  );
}

effect(() => {
  void projectNumber.value;
  examination.value = undefined;
  return () => underWay?.abort();
});

language.subscribe(() => examination.peek() && examine());
