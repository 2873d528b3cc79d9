// The limits between a legend's classes. They suit the whole run, so a colour means the same at every time.

const mostSamples = 20_000;
/** A change below this share of a quantity's size is within what a run resolves. */
const leastChange = 1e-4;

const rounded = (value: number, digits: number) => Number(value.toPrecision(digits));

/** Values from all over `values`, in order. */
export function sample(values: ArrayLike<number>, unsigned: boolean): Float64Array {
  const count = Math.min(values.length, mostSamples);
  // Steps of the golden ratio do not fall in with the length of a row.
  const place = (i: number) =>
    count === values.length ? i : Math.floor(((i * 0.6180339887498949) % 1) * values.length);
  const picked = Float64Array.from({ length: count }, (_, i) =>
    unsigned ? Math.abs(values[place(i)]!) : values[place(i)]!,
  );
  return picked.filter(Number.isFinite).sort();
}

/** Round limits that put about as many of the `sorted` values in each class. Fewer, if few values differ. */
export function evenBreaks(sorted: Float64Array, classes: number): number[] {
  const [least, high] = [sorted[0], sorted[Math.floor(sorted.length * 0.75)]];
  if (least === undefined || high === undefined) return [];
  // Values that differ from the least only by rounding get no class of their own.
  const floor = least + (high - least) * 1e-6;
  const quantiles: number[] = [];
  for (let rest = sorted; quantiles.length < classes - 1;) {
    const above = rest.findIndex((value) => value > (quantiles.at(-1) ?? floor));
    if (above < 0) break;
    const next = Math.max(above, Math.floor(rest.length / (classes - quantiles.length)));
    quantiles.push(rest[next]!);
    rest = rest.subarray(next);
  }
  if (quantiles.length === 0) return [rounded(least, 6)];
  for (let digits = 2; digits < 7; digits++) {
    const breaks = quantiles.map((value) => rounded(value, digits));
    const near = (value: number, i: number) =>
      Math.abs(value - quantiles[i]!) <= (quantiles[i]! - (quantiles[i - 1] ?? least)) / 4;
    if (breaks.every(near)) return breaks;
  }
  return quantiles.map((value) => rounded(value, 7));
}

/** Limits on both sides of no change, from the sorted sizes of the changes and of the values. */
export function changeBreaks(changes: Float64Array, values: Float64Array): number[] {
  const floor = (values[values.length >> 1] ?? 0) * leastChange;
  const real = changes.filter((change) => change > floor);
  const large = rounded(Math.max(real[Math.floor(real.length * 0.75)] ?? 1, 10 * floor), 1);
  const small = rounded(large / 10, 1);
  return [-large, -small, small, large];
}

/** A value at a limit is in the class above it, though single precision may leave it a hair below. */
export function classOf(value: number, breaks: readonly number[]): number {
  const nudged = value + Math.abs(value) * 1e-7;
  let found = 0;
  while (found < breaks.length && nudged >= breaks[found]!) found++;
  return found;
}
