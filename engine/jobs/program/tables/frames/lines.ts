// Rows as the text of Spark's files, and the folders that they go to.
import { BATCH_ROWS, type Value } from '../../../../columns/batch.ts';
import { splitBatch } from '../../../../columns/select.ts';
import { batchOf, columnValues } from '../../../../columns/values.ts';
import { valueText } from '../../../../expressions/casts/to-text.ts';
import { csvDialect, csvFieldWriter } from '../../../../expressions/documents/csv.ts';
import { jsonString } from '../../../../expressions/documents/json-parse.ts';
import { jsonWriter } from '../../../../expressions/documents/json-write.ts';
import { isSet, type Options } from '../../../../expressions/documents/options.ts';
import type { SqlField } from '../../../../model/sql-type.ts';
import type { Sink } from '../../../../operators/operator.ts';

/** A row has the values of `fields`, and then those of `folders`. */
export interface LineLayout {
  format: 'csv' | 'json' | 'text';
  options: Options;
  fields: SqlField[];
  folders: SqlField[];
}

const escaped = (text: string) =>
  text.replace(
    /[^ -~\x80-\uffff]|["#%'*/:=?\\{[\]^]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );

/** Such as `year=2024/city=Fes`. */
export function folderOf(values: Value[], folders: SqlField[]): string {
  const names = folders.map(({ name, type }, i) => {
    const text = values[i] === null ? '' : valueText(values[i]!, type);
    return `${escaped(name)}=${escaped(text) || '__HIVE_DEFAULT_PARTITION__'}`;
  });
  return names.join('/');
}

type Write = (value: Value) => string;

/** A line is what `finish` makes of its cells, each of which brings the mark before it. */
function lineParts({ format, options, fields }: LineLayout) {
  const end = options.get('linesep') ?? '\n';
  if (format === 'text')
    return { cells: [(text: Value) => (text as string | null) ?? ''], finish: (line: string) => line + end };
  if (format === 'csv') {
    const { separator } = csvDialect(options, 'write');
    const writerOf = csvFieldWriter(options);
    const cells = fields.map(({ type }, i): Write => {
      const write = writerOf(type, i);
      return i === 0 ? write : (value) => separator + write(value);
    });
    return { cells, finish: (line: string) => line + end };
  }
  const keepsNulls = !isSet(options, 'ignoreNullFields', true);
  const cells = fields.map(({ name, type }): Write => {
    const [key, write] = [`,${jsonString(name)}:`, jsonWriter(type, options)];
    return (value) => (value === null && !keepsNulls ? '' : key + write(value));
  });
  return { cells, finish: (line: string) => `{${line.slice(1)}}${end}` };
}

export function headerOf(layout: LineLayout): string {
  const fields = layout.fields.map(({ name }): SqlField => ({ name, type: 'text' }));
  const { cells, finish } = lineParts({ ...layout, fields });
  return finish(fields.map(({ name }, i) => cells[i]!(name)).join(''));
}

const MOST_REMEMBERED = 2 ** 14;

/** Dates and text are slow to spell, and often repeat. */
function remembering(write: Write): Write {
  const known = new Map<Value, string>();
  return (value) => {
    let text = known.get(value);
    if (text !== undefined) return text;
    text = write(value);
    if (known.size < MOST_REMEMBERED) known.set(value, text);
    return text;
  };
}

/** Gives a row for each folder that a batch has rows for: its name, and their lines. */
export function writeLines(layout: LineLayout, next: Sink): Sink {
  const { fields, folders } = layout;
  const { cells, finish } = lineParts(layout);
  const writers = fields.map(({ type }, i) =>
    type === 'date' || type === 'text' ? remembering(cells[i]!) : cells[i]!,
  );
  return {
    borrows: true,
    push(whole) {
      for (const { length, columns } of splitBatch(whole, BATCH_ROWS)) {
        const values = columns.map(columnValues);
        const keys = values.slice(fields.length);
        const lines = new Map<string, string[]>();
        for (let row = 0; row < length; row++) {
          let line = '';
          for (let i = 0; i < writers.length; i++) line += writers[i]!(values[i]![row]!);
          const folder = keys.length > 0 ? folderOf(keys.map((key) => key[row]!), folders) : '';
          if (!lines.has(folder)) lines.set(folder, []);
          lines.get(folder)!.push(finish(line));
        }
        next.push(batchOf(['text', 'text'], Array.from(lines, ([name, all]) => [name, all.join('')])));
      }
    },
    finish: () => next.finish(),
  };
}
