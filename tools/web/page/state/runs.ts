// The last run, the one before it, and the moment that is shown.

import { batch, computed, effect, signal } from "@preact/signals";
import { sameBytes } from "../bytes";
import { download } from "../download";
import type { Files } from "../engine/messages";
import { hoursAndMinutes } from "../format";
import type { Ran, RunOutput } from "../protocol/model";
import { counterpart, type Quantity } from "../results/quantity";
import { language, t } from "../words";
import { editsDone } from "./editing";
import { notices, notify } from "./notices";
import { type Model, model, projectNumber } from "./project";
import { askUser } from "./questions";
import { askAsJob, task } from "./requests";
import { dockTab, selection, showDock } from "./selection";

export interface Run extends Omit<Ran, "quantities"> {
  source: Model;
  quantities: Quantity[];
  stride: number;
  tookMs: number;
}

export const lastRun = signal<Run | undefined>(undefined);
export const runBefore = signal<Run | undefined>(undefined);
export const running = signal(false);
export const compareWanted = signal(false);
/** One report time in so many is recorded. */
export const recordStride = signal(1);
export const wantedTime = signal(0);

effect(() => {
  void projectNumber.value;
  lastRun.value = runBefore.value = undefined;
  compareWanted.value = false;
  recordStride.value = 1;
  wantedTime.value = 0;
});

export const stale = computed(() => !!lastRun.value && !sameBytes(lastRun.value.source.bytes, model.value?.bytes));
export const untrusted = (run: Run | undefined) => !!run && (run.ending !== "done" || run.verdict.tone === "bad");
export const comparedRun = computed(() => (compareWanted.value ? runBefore.value : undefined));
export const earlier = (now: Quantity) => counterpart(now, comparedRun.value?.quantities);

/** The place among the run's times of the last one that is not after the wanted time. */
export const timeStep = computed(() =>
  Math.max(0, lastRun.value?.times.findLastIndex((time) => time <= wantedTime.value) ?? 0),
);
export const shownTime = computed(() => lastRun.value?.times[timeStep.value] ?? 0);

/** What must go with the results wherever they are shown or saved, or "". */
export const caveat = computed(() =>
  [untrusted(lastRun.value) && t("not to be trusted"), stale.value && t("out of date")].filter(Boolean).join(", "),
);

function quantitiesOf(ran: Ran, files: Files): Quantity[] {
  if (ran.times.length === 0) return [];
  // The constant ones are among the model's inputs.
  return ran.quantities
    .filter(({ constant }) => !constant)
    .map(({ scope, name, label, unit, words, file }) => ({
      scope,
      key: `result:${name}`,
      label,
      unit,
      words,
      ids: scope === "node" ? ran.nodeIds : ran.linkIds,
      times: ran.times,
      values: new Float32Array(files.get(file)?.buffer ?? new ArrayBuffer(0)),
    }));
}

const reportStepOf = (source: Model) => source.view?.times.reportStep ?? 0;

async function record(source: Model, stride: number): Promise<Run | undefined> {
  const started = performance.now();
  const every = stride > 1 ? stride * reportStepOf(source) : undefined;
  const { answer, files } = await askAsJob(t("Running the model"), "run", source, { record_every: every });
  if (!("tooLarge" in answer)) {
    return { ...answer, quantities: quantitiesOf(answer, files), source, stride, tookMs: performance.now() - started };
  }
  const less = t("Record every {time} h", { time: hoursAndMinutes(answer.recordEvery) });
  const lines = [answer.tooLarge, t("The run is as exact as before, but a peak between two records will not be seen.")];
  if (!(await askUser(t("Too many results to keep"), lines, { less }))) return undefined;
  recordStride.value = Math.ceil(answer.recordEvery / reportStepOf(source));
  return record(source, recordStride.peek());
}

function keep(run: Run) {
  const last = lastRun.peek();
  // Running the same model twice does not lose the comparison.
  if (last?.times.length && !sameBytes(last.source.bytes, run.source.bytes)) runBefore.value = last;
  lastRun.value = run;
  if (run.verdict.tone === "bad" || run.ending !== "done") showDock("run");
  else if (dockTab.peek() === "findings") dockTab.value = selection.peek() ? "plot" : "run";
}

export async function runModel() {
  if (running.peek()) return;
  running.value = true;
  notices.value = [];
  const project = projectNumber.peek();
  const work = async () => {
    await editsDone();
    const source = model.peek();
    const run = source && (await record(source, recordStride.peek()));
    if (run && project === projectNumber.peek()) batch(() => keep(run));
  };
  await task(work());
  running.value = false;
}

/** Runs what was last run once more, to write one of the command line's files. */
export function downloadOutput(output: RunOutput) {
  const work = async ({ source }: Run) => {
    const { answer, files } = await askAsJob(t("Writing the file"), "run", source, { outputs: [output] });
    if ("tooLarge" in answer) return notify("bad", answer.tooLarge);
    if (answer.downloads.length === 0) return notify("bad", t("The run wrote no such file."));
    for (const name of answer.downloads) download(name, files.get(name)!);
  };
  const run = lastRun.peek();
  if (run) void task(work(run));
}

// A run's words come from the engine, so a short run is repeated in the new language.
const shortRunMs = 10_000;
language.subscribe(() => {
  const run = lastRun.peek();
  if (!run || run.tookMs > shortRunMs) return;
  void task(
    record(run.source, run.stride).then((again) => {
      if (again && lastRun.peek()?.source === run.source) lastRun.value = again;
    }),
  );
});
