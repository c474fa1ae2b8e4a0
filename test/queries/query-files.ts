// Reads the query tests in cases/, and says whether a result meets one. The format:
//
//   table NAME              a table for the rest of the file
//   id integer | city text
//   1 | NULL
//
//   rows TITLE              or `ordered`; or `refused` (before the run) or `fails` (during it)
//   @param year=2024        any number of options
//   @not-duckdb REASON      or @not-spark
//   SELECT …
//   ----
//   the rows, or a part of the error's message
//
// Blocks are separated by blank lines, and `#` starts a comment line. In `refused`, «these marks»
// go around the text that the error must point at. '' is empty text; nested values are JSON.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { batchCells } from '../../engine/columns/cells.ts';
import { storedBatches, type StoredTable } from '../../engine/formats/stored/stored-table.ts';
import type { Cell, Field } from '../../engine/model/data-type.ts';

export interface TestTable {
  name: string;
  fields: Field[];
  /** As the text of CSV fields. */
  rows: (string | null)[][];
}

export interface QueryCase {
  expects: 'rows' | 'ordered' | 'refused' | 'fails';
  title: string;
  sql: string;
  params: Record<string, string>;
  /** The engines that answer differently. */
  skip: string[];
  rows: Cell[][];
  message: string;
  span?: { start: number; end: number };
}

const FOLDER = fileURLToPath(new URL('cases', import.meta.url));

const cellsOf = (line: string) =>
  line.split(/ +\| +/).map((cell) => (cell.trim() === 'NULL' ? null : cell.trim()));

function readTable(name: string, [header, ...lines]: string[]): TestTable {
  const fields = cellsOf(header).map((cell) => {
    const [, column, type] = /^(.+) (\w+)$/.exec(cell);
    return { name: column, type };
  });
  return { name, fields, rows: lines.map(cellsOf) };
}

function expectedCell(cell: string | null): Cell {
  if (/^(\[|\{")/.test(cell)) return JSON.parse(cell);
  return cell && cell.replace(/^'(.*)'$/, '$1');
}

function readCase(expects: QueryCase['expects'], title: string, lines: string[]): QueryCase {
  const rule = lines.indexOf('----');
  if (rule < 0) throw new Error(`The case "${title}" has no ---- line.`);
  const options = (pattern: RegExp) => lines.map((line) => pattern.exec(line)).filter(Boolean);
  const marked = lines
    .slice(0, rule)
    .filter((line) => !line.startsWith('@'))
    .join('\n');
  const below = lines.slice(rule + 1);
  const [start, end] = [marked.indexOf('«'), marked.indexOf('»') - 1];
  return {
    expects,
    title,
    sql: marked.replace(/[«»]/g, ''),
    params: Object.fromEntries(options(/^@param (\w+)=(.*)/).map((match) => match.slice(1))),
    skip: options(/^@not-(\w+) \S/).map((match) => match[1]),
    rows: /rows|ordered/.test(expects) ? below.map((line) => cellsOf(line).map(expectedCell)) : [],
    message: below.join('\n'),
    span: start < 0 ? undefined : { start, end },
  };
}

export function loadQueryFiles(): { name: string; tables: TestTable[]; cases: QueryCase[] }[] {
  return readdirSync(FOLDER).map((file) => {
    const [tables, cases] = [[], []];
    const text = readFileSync(join(FOLDER, file), 'utf8').replace(/^#.*\n/gm, '');
    for (const block of text.trim().split(/\n{2,}/)) {
      const [first, ...lines] = block.split('\n');
      const [, word, rest] = /^(table|rows|ordered|refused|fails) (.+)/.exec(first) ?? [];
      if (!word) throw new Error(`${file} has a block that starts with: ${first}`);
      if (word === 'table') tables.push(readTable(rest, lines));
      else cases.push(readCase(word, rest, lines));
    }
    return { name: basename(file, '.queries'), tables, cases };
  });
}

/** Writes the tables as CSV files in `folder`, and gives them as the `tables` of a job request. */
export function writeTables(tables: TestTable[], folder: string) {
  const field = (text: string | null) =>
    text?.replace(/^.*[",].*$/, (t) => `"${t.replaceAll('"', '""')}"`);
  return Object.fromEntries(
    tables.map(({ name, fields, rows }) => {
      const path = join(folder, `${name}.csv`);
      const lines = [fields.map((f) => f.name), ...rows].map((row) => row.map(field).join(','));
      writeFileSync(path, `${lines.join('\n')}\n`);
      const types = Object.fromEntries(fields.map((f) => [`type.${f.name}`, f.type]));
      const read = { header: 'true', delimiter: ',', skip: '0', footer: '0', ...types };
      return [name, { kind: 'files' as const, files: [{ path, name: `${name}.csv` }], read }];
    }),
  );
}

export function resultRows(table: StoredTable): Cell[][] {
  return [...storedBatches(table)].flatMap((batch) => batchCells(batch, table.fields));
}

/** A number may be expected as its text, and may differ in its last digits. */
function sameCell(got: Cell, wanted: Cell): boolean {
  if (got === null || wanted === null) return got === wanted;
  if (Array.isArray(got) || Array.isArray(wanted)) return sameRow(got, wanted);
  if (typeof got === 'object' || typeof wanted === 'object')
    return sameRow(Object.entries(got), Object.entries(wanted));
  if (typeof got !== 'number') return String(got) === String(wanted);
  const areWhole = Number.isInteger(got) && Number.isInteger(Number(wanted));
  const tolerance = areWhole ? 0 : 1e-9;
  return wanted !== '' && Math.abs(got - Number(wanted)) <= tolerance * Math.max(1, Math.abs(got));
}

function sameRow(got: Cell, wanted: Cell): boolean {
  if (!Array.isArray(got) || !Array.isArray(wanted) || got.length !== wanted.length) return false;
  return got.every((cell, i) => sameCell(cell, wanted[i]));
}

/** How `got` departs from `wanted`, or undefined if it does not. */
export function difference(got: Cell[][], wanted: Cell[][], ordered: boolean): string | undefined {
  const show = (rows: Cell[][]) =>
    rows
      .slice(0, 12)
      .map((row) => `\n  ${JSON.stringify(row)}`)
      .join('');
  const both = `\nGot ${got.length} rows:${show(got)}\nWanted ${wanted.length}:${show(wanted)}`;
  // Reversed, since an array gives up its last item cheaply.
  const left = got.toReversed();
  for (const [i, row] of wanted.entries()) {
    const next = sameRow(left.at(-1), row) ? left.length - 1 : -1;
    const at = ordered ? next : left.findLastIndex((r) => sameRow(r, row));
    if (at < 0) return `Row ${i + 1}, ${JSON.stringify(row)}, is missing.${both}`;
    left.splice(at, 1);
  }
  return left.length > 0 ? `${JSON.stringify(left.at(-1))} is extra.${both}` : undefined;
}
