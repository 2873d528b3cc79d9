import { download } from "./download";

export type Cell = string | number | null;

function field(cell: Cell): string {
  if (typeof cell !== "string") return cell === null || Number.isNaN(cell) ? "" : String(cell);
  // A spreadsheet would run text that begins as a formula does.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The byte order mark tells a spreadsheet that the file is UTF-8. */
export function downloadCsv(name: string, rows: Cell[][]) {
  download(name, `\uFEFF${rows.map((row) => `${row.map(field).join(",")}\r\n`).join("")}`);
}
