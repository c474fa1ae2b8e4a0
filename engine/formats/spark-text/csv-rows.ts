import type { Value } from '../../columns/batch.ts';
import { batchOf } from '../../columns/values.ts';
import { decimalFor, isExactNumber } from '../../expressions/decimals.ts';
import { csvDialect, fieldReader, splitRecord } from '../../expressions/documents/csv.ts';
import { merged, typeOfField } from '../../expressions/documents/inference.ts';
import { corruptField, type Options } from '../../expressions/documents/options.ts';
import { fail, quote } from '../../expressions/failure.ts';
import { isWhole, sameType, structOf, type SqlType } from '../../model/sql-type.ts';
import { modeOf, type RecordReader, type RecordSurvey, type SparkText } from './table.ts';

export function isRecord(line: string, options: Options): boolean {
  const comment = options.get('comment');
  return /[^\0- ]/.test(line) && !(comment && line.startsWith(comment));
}

/** Joins the lines between which a quote is open. `rest` is the start of a record that has yet to end. */
export function multiLineRecords(text: string, options: Options) {
  const { separator, quote: mark, escape } = csvDialect(options, 'read');
  const records: string[] = [];
  let [start, isOpen] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (isOpen) {
      if (character === escape && (text[at + 1] === mark || text[at + 1] === escape)) at++;
      else if (character === mark && text[at + 1] === mark) at++;
      else if (character === mark) isOpen = false;
    } else if (character === mark) isOpen = at === start || text.endsWith(separator, at);
    else if (character === '\n' || character === '\r') {
      records.push(text.slice(start, at).replaceAll('\r\n', '\n'));
      start = at + 1;
    }
  }
  return { records, rest: text.slice(start) };
}

/** Gives undefined for a misfit. It remembers, as dates and decimals are slow to read and often repeat. */
export function valueReader(type: SqlType, options: Options): (text: string) => Value | undefined {
  if (type === 'text') return (text) => text;
  const read = fieldReader(type, options);
  if (type === 'int32' || type === 'integer')
    return (text) => (/^\d{1,9}$/.test(text) ? Number(text) : read(text));
  const nan = options.get('nanvalue');
  if (type === 'number')
    return (text) => (/^-?\d+\.?\d*$/.test(text) ? Number(text) : text === nan ? NaN : read(text));
  const known = new Map<string, Value | undefined>();
  return (text) => {
    if (known.has(text)) return known.get(text);
    const value = read(text);
    if (known.size < 2 ** 16) known.set(text, value);
    return value;
  };
}

/** As in Spark, only the columns that a query reads can make a record malformed. */
export function csvRows(table: SparkText, columns: number[]): RecordReader {
  const { fields, options } = table;
  const dialect = csvDialect(options, 'read');
  const mode = modeOf(table);
  const corrupt = corruptField(structOf(fields), options);
  const width = fields.length - +(corrupt >= 0);
  const types = columns.map((column) => fields[column]!.type);
  const readers = types.map((type) => valueReader(type, options));
  const places = columns.map((column) => column - +(corrupt >= 0 && column > corrupt));
  const corruptAt = columns.indexOf(corrupt);
  const readsAll = columns.length - +(corruptAt >= 0) === width;
  return {
    read(records) {
      const rows: Value[][] = [];
      for (const record of records) {
        if (!isRecord(record, options)) continue;
        const texts = splitRecord(record, dialect);
        let isMalformed = readsAll && texts.length !== width;
        const row = places.map((place, i) => {
          const text = i === corruptAt ? null : texts[place];
          const value = typeof text === 'string' ? readers[i]!(text) : null;
          isMalformed ||= value === undefined;
          return value ?? null;
        });
        if (isMalformed && mode === 'FAILFAST')
          fail(`The record ${quote(record)} does not fit the schema, and the mode is FAILFAST.`);
        if (isMalformed && corruptAt >= 0) row[corruptAt] = record;
        if (!isMalformed || mode === 'PERMISSIVE') rows.push(row);
      }
      return batchOf(types, rows);
    },
  };
}

/** The type of a column that has values of both. */
export function widerCsvType(a: SqlType, b: SqlType): SqlType {
  if (a === 'void' || b === 'void' || sameType(a, b)) return a === 'void' ? b : a;
  if (isWhole(a) && isWhole(b)) return 'integer';
  if ([a, b].every((type) => type === 'date' || type === 'timestamp')) return 'timestamp';
  const [x, y] = [a, b].map((type) => (isExactNumber(type) ? decimalFor(type) : type));
  return merged(x!, y!);
}

export class CsvSurvey implements RecordSurvey {
  readonly types: SqlType[];
  private readonly header: string[];

  constructor(private readonly table: SparkText) {
    this.types = table.fields.map(() => 'void');
    this.header = table.fields.map(({ name }) => name);
  }

  add(records: string[]): void {
    const { options } = this.table;
    const dialect = csvDialect(options, 'read');
    for (const record of records) {
      if (!isRecord(record, options)) continue;
      const texts = splitRecord(record, dialect);
      if (this.header.every((name, i) => name === texts[i])) continue;
      this.types.forEach((_, column) => this.addValue(column, texts[column] ?? null));
    }
  }

  addValue(column: number, text: string | null): void {
    const before = this.types[column]!;
    if (!text || before === 'text') return;
    if (before === 'number' && /^-?\d+\.?\d*$/.test(text)) return;
    const type = /^\d{1,9}$/.test(text) ? 'int32' : typeOfField(text, this.table.options);
    this.types[column] = widerCsvType(before, type);
  }

  type(): SqlType {
    return structOf(this.table.fields.map(({ name }, i) => ({ name, type: this.types[i]! })));
  }
}
