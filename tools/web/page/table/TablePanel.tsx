import { batch, computed, effect, signal } from "@preact/signals";
import { downloadCsv } from "../csv";
import { hoursAndMinutes, stemOf } from "../format";
import { placeOf } from "../ids";
import { linkKinds, nodeKinds } from "../protocol/model";
import { inputTables, type Kind, scopeOf } from "../state/inputs";
import { model, projectNumber } from "../state/project";
import { caveat, shownTime } from "../state/runs";
import { goTo, selection } from "../state/selection";
import { t } from "../words";
import { kindPlural } from "../words/kinds";
import { type Column, columnsOf, type Filter, sortRows, testOf } from "./columns";
import { type Order, Rows } from "./Rows";

const noFilter: Filter = { key: "input:id", relation: "holds", text: "" };
const kind = signal<Kind>("junction");
const wantedFilter = signal(noFilter);
const order = signal<Order | undefined>(undefined);

function showKind(next: Kind) {
  batch(() => {
    kind.value = next;
    wantedFilter.value = noFilter;
    order.value = undefined;
  });
}
effect(() => {
  void projectNumber.value;
  showKind("junction");
});

const table = computed(() => inputTables.value.find((each) => each.kind === kind.value));
const columns = computed(() => (table.value ? columnsOf(table.value) : []));
const columnOf = (wanted: string | undefined) => columns.value.find(({ key }) => key === wanted);
const filter = computed(() => (columnOf(wantedFilter.value.key) ? wantedFilter.value : noFilter));
const test = computed(() => {
  const column = columnOf(filter.value.key);
  return column && testOf(column, filter.value);
});
const rows = computed(() => {
  const passed = [...(table.value?.ids.keys() ?? [])].filter(test.value ?? (() => false));
  const sorter = columnOf(order.value?.key);
  return sorter ? sortRows(passed, sorter, order.value!.sign) : passed;
});

function downloadTable() {
  const note = [hoursAndMinutes(shownTime.value), caveat.value].filter(Boolean).join(", ");
  const heading = ({ label, result }: Column) => (result ? `${label} [${note}]` : label);
  const body = rows.value.map((row) => columns.value.map(({ cell }) => cell(row)));
  downloadCsv(`${stemOf(model.value?.file ?? "")}-${kindPlural(kind.value).toLowerCase()}.csv`, [
    columns.value.map(heading),
    ...body,
  ]);
}

function FilterFields() {
  const set = (changes: Partial<Filter>) => (wantedFilter.value = { ...filter.value, ...changes });
  const relations = columnOf(filter.value.key)?.numeric
    ? { below: t("is below"), above: t("is above"), equal: t("is") }
    : { holds: t("contains"), equal: t("is") };
  const chooseColumn = (key: string) => set({ key, relation: columnOf(key)?.numeric ? "below" : "holds", text: "" });
  return (
    <>
      <label class="row">
        <span>{t("Filter")}</span>
        <select
          class="filter-column"
          value={filter.value.key}
          onChange={(event) => chooseColumn(event.currentTarget.value)}
        >
          {columns.value.map(({ key, label }) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </select>
      </label>
      <select
        aria-label={t("Filter's condition")}
        value={filter.value.relation}
        onChange={(event) => set({ relation: event.currentTarget.value as Filter["relation"] })}
      >
        {Object.entries(relations).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <input
        class="filter-value"
        aria-label={t("Filter's value")}
        aria-invalid={!test.value}
        value={filter.value.text}
        onInput={(event) => set({ text: event.currentTarget.value })}
      />
    </>
  );
}

export function TablePanel() {
  if (!table.value) return null;
  const { ids } = table.value;
  const scope = scopeOf(kind.value);
  const selected = selection.value?.scope === scope ? rows.value.indexOf(placeOf(ids, selection.value.id)) : -1;
  const sortBy = (key: string) =>
    (order.value = { key, sign: order.value?.key === key && order.value.sign > 0 ? -1 : 1 });
  return (
    <div class="panel table">
      <div class="row bar">
        <select
          aria-label={t("Kind of element")}
          value={kind.value}
          onChange={(event) => showKind(event.currentTarget.value as Kind)}
        >
          {[...nodeKinds, ...linkKinds].map((each) => (
            <option value={each}>{kindPlural(each)}</option>
          ))}
        </select>
        <FilterFields />
        <span class="hint count">{t("{shown} of {all}", { shown: rows.value.length, all: ids.length })}</span>
        {caveat.value && <span class="tag caution">{caveat.value}</span>}
        <span class="grow" />
        <button onClick={downloadTable}>{t("Download CSV")}</button>
      </div>
      <Rows
        columns={columns.value}
        rows={rows.value}
        selected={selected}
        order={order.value}
        onSort={sortBy}
        onSelect={(row) => goTo({ scope, id: ids[row]! })}
      />
    </div>
  );
}
