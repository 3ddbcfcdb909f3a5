/** Prints rows of like objects as a Markdown table. */
export function printTable(rows) {
  const header = Object.keys(rows[0]);
  const cells = [header, ...rows.map((row) => header.map((name) => String(row[name] ?? '')))];
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  console.log(
    `${cells.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`).join('\n')}\n`,
  );
}
