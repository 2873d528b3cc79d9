// The modules that bundle.mjs supplies.

declare module "built:engine" {
  export interface FileSystem {
    mkdirTree(path: string): void;
    chdir(path: string): void;
    readdir(path: string): string[];
    stat(path: string): { mode: number };
    isDir(mode: number): boolean;
    readFile(path: string): Uint8Array<ArrayBuffer>;
    writeFile(path: string, bytes: Uint8Array): void;
    unlink(path: string): void;
    rmdir(path: string): void;
  }
  export interface Instance {
    FS: FileSystem;
    answer(request: string, onProgress: (stage: string, shareDone: number) => void): string;
  }
  export default function instantiate(options: {
    instantiateWasm(
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance, program: WebAssembly.Module) => void,
    ): object;
    locateFile(name: string): string;
    printErr(text: string): void;
  }): Promise<Instance>;
}

/** The worker's script. */
declare module "built:worker" {
  const source: string;
  export default source;
}

/** Each file of networks/ that an example needs, by its path there, in base64. */
declare module "built:examples" {
  const files: Record<string, string>;
  export default files;
}

declare module "*.css";
