// What Parquet and JSON share: their files say what type each value has, where text leaves it to a guess.
import { createHash } from 'node:crypto';
import { SCALAR_TYPES, type Field } from '../../model/data-type.ts';
import type { Notice } from '../../model/notice.ts';
import { choice, type Control } from '../../model/read-settings.ts';
import type { ReadingSummary, ReadOptions } from '../../model/reading.ts';
import type { SqlField } from '../../model/sql-type.ts';
import type { LeftOut } from '../../model/table-files.ts';
import { givenType } from '../csv/options.ts';
import type { InputFile, Text } from '../csv/reading.ts';

/** One file of a table, once it is unpacked. */
export type TableFile = Pick<Text, 'name' | 'path' | 'size' | 'identity'>;

export interface TypedReading<File extends TableFile = TableFile> {
  fields: Field[];
  /** The same, in the engine's types. */
  schema: SqlField[];
  files: InputFile[];
  leftOut: LeftOut[];
  options: ReadOptions;
  /** What reading all of it goes through. */
  bytes: number;
  rows?: number;
  parts: File[];
  notices: Notice[];
  /** Equal for readings that give equal rows. */
  key: string;
}

const TYPES = Object.fromEntries(SCALAR_TYPES.map((type) => [type, type]));

export type Request = Pick<TypedReading, 'files' | 'leftOut' | 'options'>;

export function readingKey(parts: TableFile[], ...rest: unknown[]): string {
  const files = parts.map(({ name, identity }) => [name, identity]);
  return createHash('sha256')
    .update(JSON.stringify([files, rest]))
    .digest('hex');
}

/** The notices about the whole table, and about these of its columns. */
export function noticesFor({ notices, schema }: TypedReading, columns: number[]): Notice[] {
  const names = new Set(columns.map((column) => schema[column]!.name));
  return notices.filter(({ column }) => column === undefined || names.has(column));
}

export function describeTyped(
  reading: TypedReading,
  settings: Control[],
  mayRetype: (column: string) => boolean = () => false,
): ReadingSummary {
  const { parts, leftOut, options, fields, notices, rows } = reading;
  const typeSetting = (name: string, type: string) => {
    if (!mayRetype(name)) return undefined;
    return { ...choice(`type.${name}`, name, type, TYPES), given: !!givenType(options, name) };
  };
  return {
    files: parts.map(({ name, size }) => ({ name, bytes: size })),
    leftOut,
    settings: settings.map((setting) => ({ ...setting, given: setting.key in options })),
    columns: fields.map(({ name, type }) => ({ name, type, setting: typeSetting(name, type) })),
    notices,
    rows,
    badRows: 0,
  };
}
