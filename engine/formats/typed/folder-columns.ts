// The columns that Spark and Hive leave out of a file, and put in its path: `year=2024/part-0.parquet`.
import type { Column, Value } from '../../columns/batch.ts';
import { daysFromCivil, formatDate } from '../../columns/calendar.ts';
import { takeColumn } from '../../columns/select.ts';
import { columnOf } from '../../columns/values.ts';
import { sameType, type SqlField, type SqlType } from '../../model/sql-type.ts';
import { folderConstants } from '../csv/containers/folders.ts';
import type { TableFile } from './reading.ts';

function daysOf(text: string): number | undefined {
  const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text)?.map(Number) ?? [];
  if (year === undefined) return undefined;
  const days = daysFromCivil(year, month!, day!);
  return formatDate(days) === text ? days : undefined;
}

/** A value has a type only if it would be written back the same, so `007` stays text. */
const READERS: [SqlType, (text: string) => Value | undefined][] = [
  ['integer', (text) => (/^(0|-?[1-9]\d{0,17})$/.test(text) ? BigInt(text) : undefined)],
  ['number', (text) => (/^(?=.{1,16}$)-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? +text : undefined)],
  ['date', daysOf],
  ['text', (text) => text],
];

const pairsOf = ({ name }: TableFile) => Object.entries(folderConstants(name) ?? {});

/** Those that the files do not hold themselves. */
export function folderFields(files: TableFile[], own: SqlField[]): SqlField[] {
  const taken = new Set(own.map(({ name }) => name.toLowerCase()));
  const found = new Map<string, { name: string; texts: string[] }>();
  for (const [name, text] of files.flatMap(pairsOf)) {
    const key = name.toLowerCase();
    if (taken.has(key)) continue;
    if (!found.has(key)) found.set(key, { name, texts: [] });
    if (text !== '') found.get(key)!.texts.push(text);
  }
  return Array.from(found.values(), ({ name, texts }) => {
    const reader = READERS.find(([, read]) => texts.every((text) => read(text) !== undefined));
    return { name, type: texts.length > 0 ? reader![0] : 'text' };
  });
}

/** The value, in every row, of a column that a file does not hold. */
export function folderValue(file: TableFile, { name, type }: SqlField): Value {
  const text = pairsOf(file).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
  return text ? (READERS.find(([known]) => sameType(known, type))?.[1](text) ?? null) : null;
}

export function repeated(type: SqlType, value: Value, rows: number): Column {
  return takeColumn(columnOf(type, [value]), new Int32Array(rows));
}
