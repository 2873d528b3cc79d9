// What a table of one kind of element holds, and which of its rows are shown in what order.

import type { Cell } from "../csv";
import { brief, singlePrecision, typedNumber, withUnit } from "../format";
import type { TableColumn } from "../protocol/model";
import { changesAt, type Quantity, valuesAt } from "../results/quantity";
import { choiceLabel, type InputTable, scopeOf } from "../state/inputs";
import { earlier, lastRun, shownTime } from "../state/runs";
import { t } from "../words";

export interface Column {
  key: string;
  label: string;
  numeric: boolean;
  result: boolean;
  /** Null where the element has no such value. */
  cell: (row: number) => Cell;
}

export const cellText = (column: Column, cell: Cell) =>
  typeof cell === "number" && column.result ? brief(cell) : String(cell ?? "");

function resultColumns(quantity: Quantity, ids: string[]): Column[] {
  const { key, words } = quantity;
  const column = (suffix: string, label: string, values: Float64Array): Column => ({
    key: key + suffix,
    label,
    numeric: !words,
    result: true,
    cell: (row) => (Number.isNaN(values[row]) ? null : (words?.[values[row]!] ?? singlePrecision(values[row]!))),
  });
  const [name, seconds, before] = [withUnit(quantity), shownTime.value, earlier(quantity)];
  const now = column("", name, valuesAt(quantity, ids, seconds));
  if (!before) return [now];
  const was = column(":before", t("{name}, run before", { name }), valuesAt(before, ids, seconds));
  return words
    ? [now, was]
    : [now, was, column(":change", t("{name}, change", { name }), changesAt(quantity, before, ids, seconds))];
}

/** The ID, the results at the time that is shown, and the properties. */
export function columnsOf({ kind, ids, columns }: InputTable): Column[] {
  const isRemark = ({ name }: TableColumn) => Number(name === "description" || name === "tag");
  const inputs = columns
    .toSorted((a, b) => isRemark(a) - isRemark(b))
    .map((column): Column => ({
      key: `input:${column.name}`,
      label: withUnit(column),
      numeric: column.type === "number",
      result: false,
      cell(row) {
        const value = column.values[row] ?? null;
        return typeof value === "string" && value !== "" ? choiceLabel(column, value) : value;
      },
    }));
  const quantities = lastRun.value?.quantities.filter(({ scope }) => scope === scopeOf(kind)) ?? [];
  return [...inputs.slice(0, 1), ...quantities.flatMap((quantity) => resultColumns(quantity, ids)), ...inputs.slice(1)];
}

export interface Filter {
  key: string;
  relation: "below" | "above" | "equal" | "holds";
  text: string;
}

/** Undefined if the filter needs a number and has none. */
export function testOf(column: Column, { relation, text }: Filter): ((row: number) => boolean) | undefined {
  const [wanted, limit] = [text.trim().toLowerCase(), typedNumber(text)];
  if (wanted === "") return () => true;
  if (!column.numeric) {
    const lower = (row: number) => String(column.cell(row) ?? "").toLowerCase();
    return relation === "equal" ? (row) => lower(row) === wanted : (row) => lower(row).includes(wanted);
  }
  if (Number.isNaN(limit)) return undefined;
  return (row) => {
    const cell = column.cell(row);
    if (typeof cell !== "number") return false;
    return relation === "below"
      ? cell < limit
      : relation === "above"
        ? cell > limit
        : Number(cellText(column, cell)) === limit;
  };
}

const naturalOrder = new Intl.Collator("en", { numeric: true });

/** Empty cells come last, either way. */
export function sortRows(rows: number[], column: Column, sign: 1 | -1): number[] {
  const order = (a: Cell, b: Cell) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sign * (typeof a === "number" && typeof b === "number" ? a - b : naturalOrder.compare(String(a), String(b)));
  };
  return rows
    .map((row) => ({ row, cell: column.cell(row) }))
    .sort((a, b) => order(a.cell, b.cell))
    .map(({ row }) => row);
}
