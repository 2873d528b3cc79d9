// Anything that each node or link has a value of: an input, a result, or the change in a result.

import { brief } from "../format";
import { placeOf, placesOf } from "../ids";

export type Scope = "node" | "link";

export interface Quantity {
  scope: Scope;
  /** Unique within a scope, as "result:pressure" or "input:diameter". */
  key: string;
  label: string;
  unit: string;
  /** If its values stand for words. */
  words?: Record<string, string>;
  ids: readonly string[];
  /** In seconds. Undefined if it does not change. */
  times?: readonly number[];
  /** Element e at times[t] is at t * ids.length + e. NaN where there is none. */
  values: Float32Array | Float64Array;
}

export const flowKey = "result:flow";

const stepAt = ({ times }: Quantity, seconds: number) => times?.indexOf(seconds) ?? 0;

/** NaN for an element, or a time, that was not recorded. */
export function valuesAt(quantity: Quantity, ids: readonly string[], seconds: number): Float64Array {
  const values = new Float64Array(ids.length).fill(NaN);
  const step = stepAt(quantity, seconds);
  if (step < 0) return values;
  const places = placesOf(quantity.ids, ids);
  const first = step * quantity.ids.length;
  for (let i = 0; i < places.length; i++) if (places[i]! >= 0) values[i] = quantity.values[first + places[i]!]!;
  return values;
}

export function valueAt(quantity: Quantity, id: string, seconds: number): number {
  const [step, place] = [stepAt(quantity, seconds), placeOf(quantity.ids, id)];
  return step < 0 || place < 0 ? NaN : quantity.values[step * quantity.ids.length + place]!;
}

/** Its value at each of `times`. */
export function history(quantity: Quantity, id: string, times: readonly number[]): number[] {
  const place = placeOf(quantity.ids, id);
  const steps = new Map(quantity.times?.map((seconds, step) => [seconds, step]));
  return times.map((seconds) => {
    const step = quantity.times ? steps.get(seconds) : 0;
    return step === undefined || place < 0 ? NaN : quantity.values[step * quantity.ids.length + place]!;
  });
}

/** What `now` may be compared with among `others`. A change of units leaves nothing. */
export const counterpart = (now: Quantity, others: readonly Quantity[] = []) =>
  others.find(({ scope, key, unit }) => scope === now.scope && key === now.key && unit === now.unit);

export function changesAt(now: Quantity, before: Quantity, ids: readonly string[], seconds: number): Float64Array {
  const earlier = valuesAt(before, ids, seconds);
  return valuesAt(now, ids, seconds).map((value, i) => value - earlier[i]!);
}

export const inWords = ({ words }: Pick<Quantity, "words">, value: number) =>
  words ? (words[value] ?? "") : brief(value);
