// What passes between the page and a worker.

export type Bytes = Uint8Array<ArrayBuffer>;
/** By name. A name may have folders, with "/" between them. */
export type Files = ReadonlyMap<string, Bytes>;

export interface Call {
  /** Compiled once, by the page. */
  program: WebAssembly.Module;
  name: string;
  arguments: object;
  files: Files;
}

export interface Progress {
  stage: string;
  /** From 0 to 1. */
  shareDone: number;
}

/** After any but "refused", the worker is thrown away. */
export type Fault = "refused" | "memory" | "crashed" | "cancelled";

export type Reply =
  | { type: "progress"; progress: Progress }
  | { type: "answer"; answer: unknown; files: Files }
  | { type: "fault"; fault: Fault; message: string };
