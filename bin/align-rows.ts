/** Lines of cells in left-aligned columns. Control characters from a file must not drive the terminal. */
export function alignRows(rows: string[][], indent = ''): string {
  const shown = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, ' ')));
  const widths = shown[0]!.map((_, i) =>
    shown.reduce((most, row) => Math.max(most, row[i]!.length), 0),
  );
  const lines = shown.map((row) => row.map((cell, i) => cell.padEnd(widths[i]!)).join('  '));
  return lines.map((line) => `${indent}${line.trimEnd()}\n`).join('');
}
