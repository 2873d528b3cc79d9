import type { Bytes } from "./engine/messages";

function sharedStart(a: Bytes, b: Bytes) {
  const most = Math.min(a.length, b.length);
  let count = 0;
  while (count < most && a[count] === b[count]) count++;
  return count;
}

export const sameBytes = (a: Bytes, b: Bytes | undefined) =>
  a === b || (a.length === b?.length && sharedStart(a, b) === a.length);

/** Keeps so many bytes at each end of a file, and puts `middle` between them. */
export interface Patch {
  start: number;
  end: number;
  middle: Bytes;
}

export function patchBetween(from: Bytes, to: Bytes): Patch {
  const start = sharedStart(from, to);
  const most = Math.min(from.length, to.length) - start;
  let end = 0;
  while (end < most && from[from.length - 1 - end] === to[to.length - 1 - end]) end++;
  return { start, end, middle: to.slice(start, to.length - end) };
}

export function patched(from: Bytes, { start, end, middle }: Patch): Bytes {
  const to = new Uint8Array(start + middle.length + end);
  to.set(from.subarray(0, start));
  to.set(middle, start);
  to.set(from.subarray(from.length - end), start + middle.length);
  return to;
}
