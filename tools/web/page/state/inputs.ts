// The properties of all elements, for the tables and for colouring the map.

import { computed } from "@preact/signals";
import {
  type ElementTable,
  type LinkKind,
  linkKinds,
  type NodeKind,
  nodeKinds,
  type TableColumn,
} from "../protocol/model";
import type { Quantity, Scope } from "../results/quantity";
import { t } from "../words";
import { model, projectNumber } from "./project";
import { ask, fetched } from "./requests";

export type Kind = NodeKind | LinkKind;
export const scopeOf = (kind: Kind): Scope => (nodeKinds.includes(kind as NodeKind) ? "node" : "link");

export interface InputTable extends ElementTable {
  kind: Kind;
  ids: string[];
}

const loaded = fetched(async (outdated) => {
  const [source, project] = [model.value, projectNumber.value];
  if (!source?.view) return undefined;
  const tables: InputTable[] = [];
  // One at a time, so that an edit need not wait for them all.
  for (const kind of [...nodeKinds, ...linkKinds]) {
    outdated.throwIfAborted();
    const { answer } = await ask("table", source, { kind });
    tables.push({ ...answer, kind, ids: (answer.columns[0]?.values ?? []).map(String) });
  }
  return { project, tables };
});

export const inputTables = computed(() => (loaded.value?.project === projectNumber.value ? loaded.value.tables : []));

export const choiceLabel = ({ choices }: TableColumn, value: string) =>
  choices?.find((choice) => choice.value === value)?.label ?? value;

const isColourable = ({ name, type }: TableColumn) => type === "number" || type === "choice" || name === "tag";

/** Columns of one name and unit make one quantity, whatever the kind of element. */
function quantitiesOf(scope: Scope): Quantity[] {
  const tables = inputTables.value.filter(({ kind }) => scopeOf(kind) === scope);
  const ids = tables.flatMap((table) => table.ids);
  const quantities = new Map<string, Quantity & { codes: Map<string, number> }>();
  let first = 0;
  for (const table of tables) {
    for (const column of table.ids.length > 0 ? table.columns.filter(isColourable) : []) {
      const { name, label, unit, type } = column;
      const key = (quantities.get(`input:${name}`)?.unit ?? unit) === unit ? `input:${name}` : `input:${name}:${unit}`;
      const quantity = quantities.get(key) ?? {
        scope,
        key,
        label,
        unit,
        ids,
        values: new Float64Array(ids.length).fill(NaN),
        codes: new Map<string, number>(),
      };
      quantities.set(key, quantity);
      const code = (text: string) => {
        if (!quantity.codes.has(text)) {
          (quantity.words ??= {})[quantity.codes.size] = choiceLabel(column, text) || t("None");
          quantity.codes.set(text, quantity.codes.size);
        }
        return quantity.codes.get(text)!;
      };
      for (const [row, value] of column.values.entries()) {
        if (value !== null) quantity.values[first + row] = type === "number" ? Number(value) : code(String(value));
      }
    }
    first += table.ids.length;
  }
  return [...quantities.values()];
}

export const inputQuantities = computed(() => [...quantitiesOf("node"), ...quantitiesOf("link")]);
