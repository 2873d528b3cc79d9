import { useState } from "preact/hooks";
import type { Choice } from "../protocol/model";
import { IconButton } from "../shell/Icon";
import { notify } from "../state/notices";
import { t } from "../words";
import { type Commit, draftHandlers, useDraft } from "./draft";
import { Refusal } from "./Field";

export interface GridColumn {
  label: string;
  choices?: Choice[];
  optional?: boolean;
}

interface GridProps {
  columns: GridColumn[];
  rows: string[][];
  rowLabel: (row: number) => string;
  commit: Commit<string[][]>;
}

const pageLength = 48;

/** The cells that were copied from a spreadsheet, with any empty ones. A single row fills a single column. */
function cellsIn(text: string, width: number): string[][] {
  const lines = text.trimEnd().split(/\r?\n/);
  const cells = lines.map((line) => line.trimEnd().split(width === 1 ? /\t|(?<=\S) +/ : "\t"));
  return width === 1 && cells.length === 1 ? cells[0]!.map((cell) => [cell]) : cells;
}

/** Puts cells over the rows, from one cell on. */
function pasted(rows: string[][], cells: string[][], row: number, column: number, width: number): string[][] {
  return Array.from({ length: Math.max(rows.length, row + cells.length) }, (_, r) =>
    Array.from({ length: width }, (_, c) => cells[r - row]?.[c - column] ?? rows[r]?.[c] ?? ""),
  );
}

/** Rows that are sent together: a pattern's factors, a curve's points or a junction's demands. */
export function Grid({ columns, rows: held, rowLabel, commit }: GridProps) {
  const complete = (some: string[][]) =>
    some.every((row) => row.every((cell, c) => cell.trim() !== "" || columns[c]?.optional));
  const draft = useDraft(held, commit, complete);
  const [wantedPage, setPage] = useState(0);
  const rows = draft.value;
  const lastPage = Math.max(0, Math.ceil(rows.length / pageLength) - 1);
  const first = Math.min(wantedPage, lastPage) * pageLength;
  const replace = (next: string[][]) => {
    draft.type(next);
    draft.send();
  };

  const cell = (value: string, r: number, c: number) => {
    const { label, choices } = columns[c]!;
    const shared = { ...draftHandlers(draft), value, "aria-label": `${label}, ${rowLabel(r)}` };
    const changed = (text: string) => draft.latest().with(r, draft.latest()[r]!.with(c, text));
    const onPaste = (event: ClipboardEvent) => {
      const text = event.clipboardData?.getData("text") ?? "";
      if (!(columns.length === 1 ? /\s/ : /[\t\n]/).test(text.trim())) return;
      event.preventDefault();
      const cells = cellsIn(text, columns.length);
      if (cells.every((row) => c + row.length <= columns.length))
        replace(pasted(draft.latest(), cells, r, c, columns.length));
      else notify("bad", t("Nothing was pasted, because it has more columns than fit here."));
    };
    return choices ? (
      <select {...shared} onInput={(event) => replace(changed(event.currentTarget.value))}>
        {choices.map((choice) => (
          <option value={choice.value}>{choice.label}</option>
        ))}
      </select>
    ) : (
      <input
        {...shared}
        autocomplete="off"
        onInput={(event) => draft.type(changed(event.currentTarget.value))}
        onPaste={onPaste}
      />
    );
  };
  const insertAt = (r: number) => {
    draft.type(
      draft.latest().toSpliced(
        r,
        0,
        columns.map(() => ""),
      ),
    );
    setPage(Math.floor(r / pageLength));
  };

  return (
    <div class="stack">
      <Refusal text={complete(rows) ? draft.refusal : t("Fill in the empty cells, or remove their rows.")} />
      <table class="cells">
        <thead>
          <tr>
            <td />
            {columns.map(({ label }) => (
              <th>{label}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(first, first + pageLength).map((row, i) => (
            <tr>
              <th>{rowLabel(first + i)}</th>
              {row.map((value, c) => (
                <td>{cell(value, first + i, c)}</td>
              ))}
              <td class="row-tools">
                <IconButton
                  icon="plus"
                  label={t("Insert a row before {row}", { row: rowLabel(first + i) })}
                  onClick={() => insertAt(first + i)}
                />
                <IconButton
                  icon="close"
                  label={t("Remove row {row}", { row: rowLabel(first + i) })}
                  onClick={() => replace(draft.latest().toSpliced(first + i, 1))}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <div class="row">
        <button onClick={() => insertAt(rows.length)}>{t("Add a row")}</button>
        <span class="grow" />
        {lastPage > 0 && (
          <select
            aria-label={t("Rows shown")}
            value={first / pageLength}
            onChange={(event) => setPage(Number(event.currentTarget.value))}
          >
            {Array.from({ length: lastPage + 1 }, (_, page) => (
              <option value={page}>{t("From {row}", { row: rowLabel(page * pageLength) })}</option>
            ))}
          </select>
        )}
      </div>
    </div>
  );
}
