import { formatCount, printable } from '../../base/words';

/** The first `textColumns` are aligned left, or if that is negative the last, and the figures right. A table with no rows is empty. */
export function table(header: string[], rows: (string | number)[][], textColumns = 1): string {
  if (rows.length === 0) return '';
  const cells = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === 'number' ? formatCount(cell) : printable(cell))),
  );
  const widths = header.map((_, column) => cells.reduce((width, row) => Math.max(width, row[column].length), 0));
  const pad = (cell: string, column: number) =>
    (textColumns < 0 ? column >= header.length + textColumns : column < textColumns)
      ? cell.padEnd(widths[column])
      : cell.padStart(widths[column]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
