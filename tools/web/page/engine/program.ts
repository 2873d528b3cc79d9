// The engine's code, which the file holds gzipped and in base64.

import type { Bytes } from "./messages";

export function fromBase64(text: string): Bytes {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

async function compile() {
  const packed = fromBase64(document.getElementById("engine")?.textContent ?? "");
  const inflated = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(inflated).arrayBuffer());
}

let compiled: Promise<WebAssembly.Module> | undefined;

export function program(): Promise<WebAssembly.Module> {
  compiled ??= compile().catch((error: unknown) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}
