// The page's side of a worker.

import workerSource from "built:worker";
import type { Call, Fault, Files, Progress, Reply } from "./messages";
import { program } from "./program";

export class EngineError extends Error {
  constructor(
    readonly fault: Fault,
    message: string,
  ) {
    super(message);
  }
}

export interface Answered<Answer> {
  answer: Answer;
  /** Those that the request wrote or changed. */
  files: Files;
}

export interface RequestOptions {
  files?: Files;
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

const workerAddress = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));

/** One worker, which takes requests in turn. It holds nothing, so it is replaced after a fault. */
export class Engine {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  /** Rejects with an `EngineError`. */
  request<Answer>(name: string, args: object, options: RequestOptions = {}): Promise<Answered<Answer>> {
    const answered = this.queue.then(async () => {
      const call = { program: await program(), name, arguments: args, files: options.files ?? new Map() };
      return this.send<Answer>(call, options);
    });
    this.queue = answered.catch(() => undefined);
    return answered;
  }

  private send<Answer>(call: Call, { onProgress, signal }: RequestOptions) {
    return new Promise<Answered<Answer>>((resolve, reject) => {
      if (signal?.aborted) throw new EngineError("cancelled", "");
      const worker = (this.worker ??= new Worker(workerAddress));
      const cancel = () => fail("cancelled", "");
      const finish = () => {
        signal?.removeEventListener("abort", cancel);
        worker.onmessage = worker.onerror = worker.onmessageerror = null;
      };
      const fail = (fault: Fault, message: string) => {
        finish();
        if (fault !== "refused") {
          worker.terminate();
          this.worker = undefined;
        }
        reject(new EngineError(fault, message));
      };
      worker.onerror = (event) => fail("crashed", event.message);
      worker.onmessageerror = () => fail("memory", "");
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.type === "progress") return onProgress?.(data.progress);
        if (data.type === "fault") return fail(data.fault, data.message);
        finish();
        resolve({ answer: data.answer as Answer, files: data.files });
      };
      worker.postMessage(call);
      signal?.addEventListener("abort", cancel);
    });
  }
}

/** For requests that end at once, such as edits. Long ones go through `runJob`, to another worker. */
export const quickEngine = new Engine();
