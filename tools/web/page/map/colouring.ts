// What the nodes and the links are coloured by.

import { computed, effect, signal } from "@preact/signals";
import { changeRamp, distinct, linkRamp, nodeRamp, noValue, uncoloured } from "../palette";
import { changesAt, flowKey, type Quantity, type Scope, valuesAt } from "../results/quantity";
import { inputQuantities } from "../state/inputs";
import { model, projectNumber } from "../state/project";
import { earlier, lastRun, shownTime } from "../state/runs";
import { t } from "../words";
import { changeBreaks, classOf, evenBreaks, sample } from "./scales";

export interface Scale {
  quantity: Quantity;
  /** If it shows the change since this. */
  before?: Quantity;
  colours: string[];
  /** The limits between the classes of a number. */
  breaks: number[];
  /** The value and the word of each class, if the quantity has words. */
  categories?: [value: number, word: string][];
}

export interface Paint {
  colours: string[];
  /** How much each class is stressed, from 0 to 1. */
  weights: number[];
  classes: Uint8Array;
  values?: Float64Array;
}

const usualKeys = { node: ["result:pressure", "input:elevation"], link: [flowKey, "input:diameter"] };
const mostTimesSampled = 24;

function suitedBreaks(quantity: Quantity, before: Quantity | undefined) {
  if (!before) return evenBreaks(sample(quantity.values, quantity.key === flowKey), nodeRamp.length);
  const times = quantity.times ?? [0];
  const some = times.filter((_, step) => step % Math.ceil(times.length / mostTimesSampled) === 0);
  const changes = new Float64Array(some.length * quantity.ids.length);
  some.forEach((seconds, row) =>
    changes.set(changesAt(quantity, before, quantity.ids, seconds), row * quantity.ids.length),
  );
  return changeBreaks(sample(changes, true), sample(quantity.values, true));
}

/** The commonest first. */
function wordsInUse({ values, words = {} }: Quantity): [value: number, word: string][] {
  const counts = new Uint32Array(Number(Object.keys(words).at(-1) ?? 0) + 1);
  for (let i = 0; i < values.length; i++) if (values[i]! < counts.length) counts[values[i]!]!++;
  const used = [...counts.keys()].filter((value) => counts[value]! > 0);
  return used.sort((a, b) => counts[b]! - counts[a]!).map((value) => [value, words[value] ?? ""]);
}

class Colouring {
  /** "" for none. Undefined until the user chooses. */
  readonly chosenKey = signal<string | undefined>(undefined);
  private readonly ownBreaks = signal<Record<string, number[]>>({});

  constructor(readonly scope: Scope) {
    effect(() => {
      void projectNumber.value;
      this.chosenKey.value = undefined;
      this.ownBreaks.value = {};
    });
  }

  readonly offered = computed(() =>
    [...(lastRun.value?.quantities ?? []), ...inputQuantities.value].filter(({ scope }) => scope === this.scope),
  );

  readonly quantity = computed(() => {
    if (this.chosenKey.value === "") return undefined;
    const found = [this.chosenKey.value, ...usualKeys[this.scope]].map((wanted) =>
      this.offered.value.find(({ key }) => key === wanted),
    );
    return found.find(Boolean);
  });

  private readonly before = computed(() =>
    this.quantity.value && !this.quantity.value.words ? earlier(this.quantity.value) : undefined,
  );
  private readonly scaleName = computed(() =>
    [this.quantity.value?.key, this.quantity.value?.unit, !!this.before.value].join(),
  );

  readonly scale = computed<Scale | undefined>(() => {
    const [quantity, before] = [this.quantity.value, this.before.value];
    if (!quantity) return undefined;
    if (quantity.words) {
      const all = wordsInUse(quantity);
      const categories =
        all.length > distinct.length
          ? [...all.slice(0, distinct.length - 1), [NaN, t("Others")] as [number, string]]
          : all;
      return { quantity, categories, breaks: [], colours: distinct.slice(0, categories.length) };
    }
    const breaks = this.ownBreaks.value[this.scaleName.value] ?? suitedBreaks(quantity, before);
    const ramp = before ? changeRamp : this.scope === "node" ? nodeRamp : linkRamp;
    const colours = [...breaks, 0].map((_, i) => ramp[Math.round((i * (ramp.length - 1)) / breaks.length) || 0]!);
    return { quantity, before, breaks, colours };
  });

  setBreaks(breaks: number[]) {
    this.ownBreaks.value = { ...this.ownBreaks.value, [this.scaleName.value]: breaks.toSorted((a, b) => a - b) };
  }

  /** Class 0 is for elements with no value. */
  readonly paint = computed<Paint>(() => {
    const ids = model.value?.view?.[this.scope === "node" ? "nodeIds" : "linkIds"] ?? [];
    const classes = new Uint8Array(ids.length);
    if (!this.scale.value) return { colours: [uncoloured], weights: [0], classes };
    const { quantity, before, colours, breaks, categories } = this.scale.value;
    const seconds = quantity.times ? shownTime.value : 0;
    let values = before ? changesAt(quantity, before, ids, seconds) : valuesAt(quantity, ids, seconds);
    // The arrows give a flow's direction.
    if (quantity.key === flowKey && !before) values = values.map(Math.abs);
    const category = new Map(categories?.map(([value], i) => [value, i]));
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      if (!Number.isNaN(value))
        classes[i] = 1 + (categories ? (category.get(value) ?? colours.length - 1) : classOf(value, breaks));
    }
    const weights = colours.map((_, i) =>
      categories ? 0.3 : before ? Math.abs(i - 2) / 2 : i / Math.max(1, breaks.length),
    );
    return { colours: [noValue, ...colours], weights: [0, ...weights], classes, values };
  });
}

export const colourings = { node: new Colouring("node"), link: new Colouring("link") };
export const showArrows = signal(true);
export const labelling = signal<"none" | "ids" | "values">("none");

/** Of each link, at the time that is shown. */
export const flows = computed(() => {
  const flow = lastRun.value?.quantities.find(({ key, scope }) => key === flowKey && scope === "link");
  const ids = model.value?.view?.linkIds;
  return flow && ids && showArrows.value ? valuesAt(flow, ids, shownTime.value) : undefined;
});
