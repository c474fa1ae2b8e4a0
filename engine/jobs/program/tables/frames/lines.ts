// Rows as the text of Spark's files, and the folders that they go to.
import { SLICE_ROWS, type Batch, type Column, type Value } from '../../../../columns/batch.ts';
import { splitBatch, takeBatch } from '../../../../columns/select.ts';
import { batchRows, columnOf } from '../../../../columns/values.ts';
import { valueText } from '../../../../expressions/casts/to-text.ts';
import { csvDialect, csvFieldWriter } from '../../../../expressions/documents/csv.ts';
import { jsonString } from '../../../../expressions/documents/json-parse.ts';
import { jsonWriter } from '../../../../expressions/documents/json-write.ts';
import { isSet, type Options } from '../../../../expressions/documents/options.ts';
import { lineJoiner, type LineSpelling } from '../../../../formats/writing/join-rows.ts';
import { isWhole, type SqlField, type SqlType } from '../../../../model/sql-type.ts';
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
function folderOf(values: Value[], folders: SqlField[]): string {
  const names = folders.map(({ name, type }, i) => {
    const text = values[i] === null ? '' : valueText(values[i]!, type);
    return `${escaped(name)}=${escaped(text) || '__HIVE_DEFAULT_PARTITION__'}`;
  });
  return names.join('/');
}

function spellingOf({ format, options, fields }: LineLayout): LineSpelling {
  const ending = options.get('linesep') ?? '\n';
  const isNumber = (type: SqlType) => isWhole(type) || type === 'number';
  if (format === 'text')
    return {
      cells: [{ before: '', missing: '', spell: (text) => text as string, isNumber: false }],
      ending,
    };
  if (format === 'json') {
    const keepsNulls = !isSet(options, 'ignoreNullFields', true);
    const cells = fields.map(({ name, type }) => {
      const before = `,${jsonString(name)}:`;
      const missing = keepsNulls ? `${before}null` : '';
      return { before, missing, spell: jsonWriter(type, options), isNumber: isNumber(type) };
    });
    return { cells, opening: '{', ending: `}${ending}` };
  }
  const { separator, quote } = csvDialect(options, 'write');
  const quotesNumbers = isSet(options, 'quoteAll') || /[\w.-]/.test(separator + quote);
  const writerOf = csvFieldWriter(options);
  const cells = fields.map(({ type }, i) => {
    const [before, spell] = [i > 0 ? separator : '', writerOf(type, i)];
    return {
      before,
      missing: before + spell(null),
      spell,
      isNumber: isNumber(type) && !quotesNumbers,
    };
  });
  return { cells, ending };
}

export function headerOf(layout: LineLayout): string {
  const fields = layout.fields.map(({ name }): SqlField => ({ name, type: 'text' }));
  const { cells, ending } = spellingOf({ ...layout, fields });
  return cells.map(({ before, spell }, i) => before + spell(fields[i]!.name)).join('') + ending;
}

/** The rows of a batch that go to each folder. Its last columns are the values of `folders`. */
export function byFolder({ length, columns }: Batch, folders: SqlField[]): [string, Batch][] {
  const width = columns.length - folders.length;
  const own = { length, columns: columns.slice(0, width) };
  if (folders.length === 0) return [['', own]];
  const groups = new Map<string, { folder: string; rows: number[] }>();
  batchRows({ length, columns: columns.slice(width) }).forEach((values, row) => {
    const key = values.map((value) => (value === null ? '' : String(value))).join('\0');
    if (!groups.has(key)) groups.set(key, { folder: folderOf(values, folders), rows: [] });
    groups.get(key)!.rows.push(row);
  });
  return Array.from(groups.values(), ({ folder, rows }) => [
    folder,
    takeBatch(own, Int32Array.from(rows)),
  ]);
}

/** Gives a row for each folder that a batch has rows for: its name, and their lines. */
export function writeLines(layout: LineLayout, next: Sink): Sink {
  const join = lineJoiner(spellingOf(layout));
  return {
    borrows: 'values',
    push(whole) {
      for (const batch of splitBatch(whole, SLICE_ROWS)) {
        for (const [folder, rows] of byFolder(batch, layout.folders)) {
          const bytes = join(rows);
          const dictionary = { bytes, offsets: Int32Array.of(0, bytes.length) };
          const lines: Column = { kind: 'text', codes: new Int32Array(1), dictionary, nulls: null };
          next.push({ length: 1, columns: [columnOf('text', [folder]), lines] });
        }
      }
    },
    finish: () => next.finish(),
  };
}
