// Rows as the text of Spark's files, and the folders that they go to.
import type { Value } from '../../../../columns/batch.ts';
import { batchOf, batchRows } from '../../../../columns/values.ts';
import { valueText } from '../../../../expressions/casts/to-text.ts';
import { csvWriter } from '../../../../expressions/documents/csv.ts';
import { jsonWriter } from '../../../../expressions/documents/json-write.ts';
import type { Options } from '../../../../expressions/documents/options.ts';
import { structOf, type SqlField } from '../../../../model/sql-type.ts';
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

export function lineWriter({ format, options, fields }: LineLayout): (row: Value[]) => string {
  const end = options.get('linesep') ?? '\n';
  if (format === 'text') return ([text]) => `${(text as string | null) ?? ''}${end}`;
  const write = (format === 'csv' ? csvWriter : jsonWriter)(structOf(fields), options);
  return (row) => (write(row) ?? '') + end;
}

/** Gives a row for each folder that a batch has rows for: its name, and their lines. */
export function writeLines(layout: LineLayout, next: Sink): Sink {
  const write = lineWriter(layout);
  const { fields, folders } = layout;
  return {
    borrows: true,
    push(batch) {
      const texts = new Map<string, string>();
      for (const row of batchRows(batch)) {
        const folder = folders.length > 0 ? folderOf(row.splice(fields.length), folders) : '';
        texts.set(folder, (texts.get(folder) ?? '') + write(row));
      }
      next.push(batchOf(['text', 'text'], [...texts]));
    },
    finish: () => next.finish(),
  };
}
