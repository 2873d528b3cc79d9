// Serves requests in an empty folder of the engine's file system, and sends back what they wrote.

import instantiate, { type FileSystem, type Instance } from "built:engine";
import { sameBytes } from "../bytes";
import type { Bytes, Call, Files, Reply } from "./messages";

const folder = "/request";
let engine: Instance | undefined;

const reply = (message: Reply, transfer: Transferable[] = []) => self.postMessage(message, { transfer });

function start(program: WebAssembly.Module): Promise<Instance> {
  return new Promise((resolve, reject) => {
    instantiate({
      instantiateWasm(imports, receive) {
        WebAssembly.instantiate(program, imports).then((instance) => receive(instance, program), reject);
        return {};
      },
      locateFile: (name) => name,
      printErr() {}, // What matters comes in the answer, or is thrown.
    }).then(resolve, reject);
  });
}

function write(system: FileSystem, files: Files) {
  system.mkdirTree(folder);
  system.chdir(folder);
  for (const [name, bytes] of files) {
    const path = `${folder}/${name}`;
    system.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    system.writeFile(path, bytes);
  }
}

/** Removes all that is under a folder, and adds it to `taken`. */
function take(system: FileSystem, under = "", taken = new Map<string, Bytes>()) {
  for (const entry of system.readdir(`${folder}/${under}`)) {
    if (entry === "." || entry === "..") continue;
    const path = `${folder}/${under}${entry}`;
    if (system.isDir(system.stat(path).mode)) {
      take(system, `${under}${entry}/`, taken);
      system.rmdir(path);
    } else {
      taken.set(under + entry, system.readFile(path));
      system.unlink(path);
    }
  }
  return taken;
}

async function serve(call: Call) {
  engine ??= await start(call.program);
  write(engine.FS, call.files);
  const text = engine.answer(JSON.stringify({ name: call.name, arguments: call.arguments }), (stage, shareDone) => {
    reply({ type: "progress", progress: { stage, shareDone } });
  });
  const files = new Map([...take(engine.FS)].filter(([name, bytes]) => !sameBytes(bytes, call.files.get(name))));
  const { answer, error, memory } = JSON.parse(text) as { answer?: unknown; error?: string; memory?: boolean };
  if (error !== undefined) {
    reply({ type: "fault", fault: memory ? "memory" : "refused", message: error });
  } else {
    reply(
      { type: "answer", answer, files },
      [...files.values()].map((bytes) => bytes.buffer),
    );
  }
}

self.onmessage = ({ data }: MessageEvent<Call>) => {
  serve(data).catch((error: unknown) => {
    const message = error instanceof Error ? error.message : String(error);
    // Browsers have no one type of error for this.
    const memory = /out of memory|allocat|\bOOM\b|enlarge memory/i.test(message);
    reply({ type: "fault", fault: memory ? "memory" : "crashed", message });
  });
};
