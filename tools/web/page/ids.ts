// Elements are matched by ID between a model and its runs, since an edit changes their indices.

const indexes = new WeakMap<readonly string[], Map<string, number>>();

/** Its place in `ids`, or -1. */
export function placeOf(ids: readonly string[], id: string): number {
  let index = indexes.get(ids);
  if (!index) {
    index = new Map();
    for (const [place, each] of ids.entries()) index.set(each, place);
    indexes.set(ids, index);
  }
  return index.get(id) ?? -1;
}

const alignments = new WeakMap<readonly string[], WeakMap<readonly string[], Int32Array>>();

/** The place in `ids` of each of `wanted`, or -1. */
export function placesOf(ids: readonly string[], wanted: readonly string[]): Int32Array {
  const known = alignments.get(ids) ?? new WeakMap<readonly string[], Int32Array>();
  const places = known.get(wanted) ?? new Int32Array(wanted.map((id, i) => (ids[i] === id ? i : placeOf(ids, id))));
  alignments.set(ids, known.set(wanted, places));
  return places;
}
