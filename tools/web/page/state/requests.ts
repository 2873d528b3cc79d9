// Typed requests about a model.

import { effect, type ReadonlySignal, signal } from "@preact/signals";
import { type Answered, quickEngine } from "../engine/client";
import { Geometry } from "../map/geometry";
import type { ModelArguments, ModelRequests, Opened } from "../protocol/model";
import { language } from "../words";
import { runJob } from "./jobs";
import { notifyError } from "./notices";
import type { Model } from "./project";

export type Source = Pick<Model, "file" | "bytes" | "encoding">;
type Name = keyof ModelRequests;
type Own<N extends Name> = Omit<ModelRequests[N]["arguments"], keyof ModelArguments>;
type Answer<N extends Name> = ModelRequests[N]["answer"];

const common = ({ file, encoding }: Source): ModelArguments => ({ language: language.peek(), file, encoding });
const filesOf = ({ file, bytes }: Source) => new Map([[file, bytes]]);

export const ask = <N extends Name>(name: N, source: Source, own: Own<N>) =>
  quickEngine.request<Answer<N>>(name, { ...common(source), ...own }, { files: filesOf(source) });

export const askAsJob = <N extends Name>(title: string, name: N, source: Source, own: Own<N>, signal?: AbortSignal) =>
  runJob<Answer<N>>(title, name, { ...common(source), ...own }, filesOf(source), signal);

export function modelFrom({ answer, files }: Answered<Opened>, source: Source): Model {
  const { file, view, diagnostics, encodings } = answer;
  return {
    file,
    bytes: files.get(file) ?? source.bytes,
    encoding: source.encoding,
    readAs: answer.encoding,
    encodings,
    view,
    geometry: view && new Geometry(view, files),
    diagnostics,
  };
}

export const readModel = async (source: Source) => modelFrom(await ask("open", source, {}), source);

/** How many tasks are under way. */
export const tasks = signal(0);

/** Counts as under way until it ends, and tells the user if it fails. */
export async function task<Result>(work: Promise<Result>): Promise<Result | undefined> {
  tasks.value = tasks.peek() + 1;
  try {
    return await work;
  } catch (error) {
    notifyError(error);
    return undefined;
  } finally {
    tasks.value = tasks.peek() - 1;
  }
}

/** The latest result of `load`, which is called again when a signal that it reads before its first wait changes. */
export function fetched<Result>(
  load: (outdated: AbortSignal) => Promise<Result | undefined>,
): ReadonlySignal<Result | undefined> {
  const latest = signal<Result | undefined>(undefined);
  effect(() => {
    const controller = new AbortController();
    const keep = (result: Result | undefined) => {
      if (!controller.signal.aborted) latest.value = result;
    };
    void task(
      load(controller.signal).then(keep, (error: unknown) => {
        keep(undefined);
        if (!controller.signal.aborted) throw error;
      }),
    );
    return () => controller.abort();
  });
  return latest;
}
