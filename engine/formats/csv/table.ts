import { givenType } from './options.ts';
import type { Layout, Reading, Source } from './reading.ts';
import { noEvidence } from './values/evidence.ts';
import { clockOf, withTypes } from './values/typing.ts';

export type TableSettings = Pick<Reading, 'files' | 'leftOut' | 'options' | 'fieldBytes'>;

/** Joins files into one table, matching their columns by name, with nothing yet known of the values. */
export function tableOf(layouts: Layout[], settings: TableSettings): Reading {
  const { files, leftOut, options, fieldBytes } = settings;
  const byKey = new Map<string, string>();
  for (const name of [
    ...layouts.flatMap(({ names, margin }) => names.slice(margin)),
    ...layouts.flatMap(({ constants = {} }) => Object.keys(constants)),
  ]) {
    if (!byKey.has(name.toLowerCase())) byKey.set(name.toLowerCase(), name);
  }
  const keys = [...byKey.keys()];
  const sources = layouts.map((layout): Source => {
    const fields = new Map(layout.names.map((name, field) => [name.toLowerCase(), field]));
    const fieldOf = keys.map((key) => fields.get(key) ?? -1);
    return { ...layout, fieldOf, traits: keys.map(() => 0), spellings: [], faults: {} };
  });
  return withTypes({
    fields: [...byKey.values()].map((name) => ({ name, type: givenType(options, name) ?? 'text' })),
    files,
    leftOut,
    options,
    bytes: layouts.reduce((sum, layout) => sum + layout.size, 0),
    fieldBytes,
    sources,
    columns: keys.map(() => ({ ...noEvidence(), confirmed: false })),
  });
}

/** The text of a column that a file lacks: what its folders' names say, or else nothing. */
export function constantOf(
  { fields }: Reading,
  { constants = {} }: Source,
  column: number,
): string | undefined {
  const name = fields[column]!.name.toLowerCase();
  return Object.entries(constants).find(([key]) => key.toLowerCase() === name)?.[1];
}

/** What decides how a column's text becomes values. */
export function columnFormat({ fields, sources }: Reading, column: number): string {
  const { type } = fields[column]!;
  if (type === 'text' || type === 'boolean') return type;
  const part = type === 'date' || type === 'timestamp' ? 'order' : 'decimal';
  return [type, ...sources.map((source) => source.spellings[column]![part])].join(' ');
}

/** Columns with equal keys decode to equal bytes. */
export function columnKey(reading: Reading, column: number): string {
  const sources = reading.sources.map((source) => {
    const { identity, encoding, decoding, dialect, start, end, width, headerWidth, fieldOf } =
      source;
    const rows = [source.headerText, source.comments, source.isRagged];
    const value = fieldOf[column]! < 0 ? constantOf(reading, source, column) : fieldOf[column];
    return [identity, encoding, decoding, dialect, start, end, width, headerWidth, rows, value];
  });
  // Where rows that do not fit a given type are skipped, every such type decides the rows.
  const skipsMisfits = reading.options['bad-rows'] === 'skip';
  const options = Object.entries(reading.options).filter(
    ([key]) => skipsMisfits || !key.startsWith('type.'),
  );
  return JSON.stringify([
    sources,
    columnFormat(reading, column),
    clockOf(reading, column),
    options.sort(),
  ]);
}
