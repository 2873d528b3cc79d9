import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../words";
import { cellText, type Column } from "./columns";

export interface Order {
  key: string;
  sign: 1 | -1;
}

interface RowsProps {
  columns: Column[];
  rows: number[];
  /** The place in `rows` of the selected one, or -1. */
  selected: number;
  order: Order | undefined;
  onSort: (key: string) => void;
  onSelect: (row: number) => void;
}

/** In pixels, as in the style sheet. */
const rowHeight = 24;
const headingHeight = 36;
const spareRows = 4;

/** A table that makes only the rows that are in sight. */
export function Rows({ columns, rows, selected, order, onSort, onSelect }: RowsProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const [sight, setSight] = useState({ top: 0, height: 0 });
  const look = () =>
    scroller.current && setSight({ top: scroller.current.scrollTop, height: scroller.current.clientHeight });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(look);
    observer.observe(scroller.current!);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => void (scroller.current!.scrollTop = 0), [order]);
  useLayoutEffect(() => {
    if (selected < 0) return;
    const { scrollTop, clientHeight } = scroller.current!;
    scroller.current!.scrollTop = Math.min(
      selected * rowHeight,
      Math.max(scrollTop, (selected + 1) * rowHeight + headingHeight - clientHeight),
    );
  }, [rows[selected]]);

  const inSight = Math.ceil(sight.height / rowHeight);
  const first = Math.max(0, Math.min(Math.floor(sight.top / rowHeight), rows.length - inSight) - spareRows);
  const shown = rows.slice(first, first + inSight + 2 * spareRows);
  const onKeyDown = (event: KeyboardEvent) => {
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: inSight - 2,
      PageUp: 2 - inSight,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[event.key];
    if (step === undefined || rows.length === 0) return;
    event.preventDefault();
    onSelect(rows[Math.min(rows.length - 1, Math.max(0, selected + step))]!);
  };
  const classOf = ({ numeric, result }: Column) => `${numeric ? "number" : ""} ${result ? "result" : ""}`;
  const sortOf = ({ key }: Column) => (order?.key !== key ? undefined : order.sign > 0 ? "ascending" : "descending");

  return (
    <div
      ref={scroller}
      class="rows"
      tabIndex={0}
      role="group"
      aria-label={t("Rows. The arrow keys select one.")}
      onScroll={look}
      onKeyDown={onKeyDown}
    >
      <table aria-rowcount={rows.length + 1} style={{ width: columns.length * 118 }}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column.key} class={classOf(column)} aria-sort={sortOf(column)}>
                <button title={column.label} onClick={() => onSort(column.key)}>
                  {column.label}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr aria-hidden="true" style={{ height: first * rowHeight }} />
          {shown.map((row, i) => (
            <tr
              key={row}
              aria-rowindex={first + i + 2}
              aria-current={first + i === selected}
              onClick={() => onSelect(row)}
            >
              {columns.map((column) => (
                <td class={classOf(column)}>{cellText(column, column.cell(row))}</td>
              ))}
            </tr>
          ))}
          <tr aria-hidden="true" style={{ height: (rows.length - first - shown.length) * rowHeight }} />
        </tbody>
      </table>
    </div>
  );
}
