// Long requests. They go one at a time to a worker of their own, and the shell shows progress and Cancel.

import { signal } from "@preact/signals";
import { type Answered, Engine } from "../engine/client";
import type { Files, Progress } from "../engine/messages";

export interface Job {
  title: string;
  progress?: Progress;
  cancel: () => void;
}

const engine = new Engine();

/** The one under way, and then those that wait. */
export const jobs = signal<readonly Job[]>([]);

/** Rejects with an `EngineError`, which `notifyError` or `describeError` puts in words. */
export async function runJob<Answer>(
  title: string,
  name: string,
  args: object,
  files: Files,
  signal?: AbortSignal,
): Promise<Answered<Answer>> {
  const controller = new AbortController();
  const cancel = () => controller.abort();
  const onProgress = (progress: Progress) => {
    jobs.value = jobs.value.map((job) => (job.cancel === cancel ? { ...job, progress } : job));
  };
  signal?.addEventListener("abort", cancel);
  jobs.value = [...jobs.peek(), { title, cancel }];
  try {
    return await engine.request<Answer>(name, args, { files, onProgress, signal: controller.signal });
  } finally {
    jobs.value = jobs.value.filter((job) => job.cancel !== cancel);
  }
}
