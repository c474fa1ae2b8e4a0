import { statSync } from 'node:fs';
import type { Value } from '../../columns/batch.ts';
import { csvDialect, CSV_OPTIONS, splitRecord } from '../../expressions/documents/csv.ts';
import { merged, settled, typeOfField } from '../../expressions/documents/inference.ts';
import { syntaxOptions } from '../../expressions/documents/json-read.ts';
import {
  ANY_TEXT,
  FLAG,
  isSet,
  READING_OPTIONS,
  type OptionRules,
  type Options,
} from '../../expressions/documents/options.ts';
import { StagelightError } from '../../model/errors.ts';
import { structOf, type SqlField, type SqlType, type StructType } from '../../model/sql-type.ts';
import { folderConstants } from '../csv/containers/folders.ts';
import { unpackTexts, type OpenContext } from '../csv/containers/unpack.ts';
import { keepCopy, transcoded } from '../csv/copies.ts';
import type { InputFile } from '../csv/reading.ts';
import { withFile } from '../csv/scan/text-file.ts';
import { isRecord, valueReader, widerCsvType } from './csv-rows.ts';
import type { SparkFile, SparkText } from './table.ts';

const NEVER = /(?!)/;
const COMMON: OptionRules = { ...READING_OPTIONS, mode: ANY_TEXT, lineSep: /^(\r?\n|\r)$/ };

/** Spark ignores the options that it does not know, so only those that it knows are refused. */
const RULES: Record<SparkText['format'], () => OptionRules> = {
  csv: () => ({
    ...COMMON,
    ...CSV_OPTIONS,
    quote: /^.?$/,
    escape: /^.?$/,
    header: FLAG,
    inferSchema: FLAG,
    multiLine: FLAG,
    comment: /^.?$/,
    emptyValue: /^$/,
    positiveInf: /^Inf$/,
    negativeInf: /^-Inf$/,
    enforceSchema: /^true$/i,
    unescapedQuoteHandling: /^STOP_AT_DELIMITER$/i,
    charToEscapeQuoteEscaping: NEVER,
    singleVariantColumn: NEVER,
  }),
  json: () => ({ ...COMMON, ...syntaxOptions(), singleVariantColumn: NEVER }),
  text: () => ({ wholetext: FLAG, lineSep: COMMON.lineSep! }),
};

export function checkOptions(options: Options, rules: OptionRules): void {
  for (const [name, rule] of Object.entries(rules)) {
    const value = options.get(name.toLowerCase());
    if (value === undefined || rule.test(value)) continue;
    const message = `Stagelight's own engine does not have the option ${name}=${JSON.stringify(value)}. To run the program on real Spark, add \`--engine spark\`.`;
    throw new StagelightError('invalid-request', message);
  }
}

/** A file's first record, and where the next starts. */
function firstRecord(
  file: SparkFile,
  options: Options,
): { text: string; next: number } | undefined {
  return withFile(file, (opened) => {
    for (let size = 2 ** 14; ; size *= 8) {
      const to = Math.min(file.end, file.start + size);
      const head = opened.read(file.start, to);
      for (const { 0: line, index } of head.toString('latin1').matchAll(/[^\r\n]+(\r\n?|\n|$)/g)) {
        const text = head.toString('utf8', index, index + line.length).replace(/[\r\n]+$/, '');
        const next = file.start + index + line.length;
        if (isRecord(text, options) && (next < to || to === file.end)) return { text, next };
      }
      if (to === file.end) return undefined;
    }
  });
}

function csvNames(first: string, options: Options): string[] {
  const texts = splitRecord(first, csvDialect(options, 'read'));
  const lower = texts.map((text) => text?.toLowerCase());
  return texts.map((text, i) => {
    if (!text || !isSet(options, 'header')) return `_c${i}`;
    return lower.indexOf(lower[i]) === lower.lastIndexOf(lower[i]) ? text : `${text}${i}`;
  });
}

/** The columns that folders' names give, as in `year=2024/`, with each file's values. */
export function folderColumns(files: InputFile[], declared: readonly SqlField[] = []) {
  const none: Options = new Map();
  const constants = files.map(({ name }) => folderConstants(name) ?? {});
  const names = [...new Set(constants.flatMap((one) => Object.keys(one)))];
  const fields = names.map((name): SqlField => {
    const found = constants.reduce<SqlType>((before, { [name]: text }) => {
      const type = text ? typeOfField(text, none) : 'void';
      return widerCsvType(before, type === 'boolean' ? 'text' : type);
    }, 'void');
    const given = declared.find((field) => field.name.toLowerCase() === name.toLowerCase());
    return { name, type: given?.type ?? (found === 'void' ? 'text' : found) };
  });
  const readers = fields.map(({ type }) => valueReader(type, none));
  const values = constants.map((one) =>
    names.map((name, i): Value => (one[name] ? (readers[i]!(one[name]) ?? null) : null)),
  );
  return { fields, values };
}

async function textsOf(file: InputFile, encoding: string, context: OpenContext) {
  const read = { format: 'lines', encoding };
  const texts = await unpackTexts(file, read, { ...context, leftOut: [] });
  const opened = texts.map(async (text) => {
    if (text.format === 'parquet')
      throw new StagelightError('invalid-input', `${file.name} is Parquet. Read it as that.`);
    const identity = `${text.identity} ${encoding}`;
    const path = text.decoding.startsWith('utf-8')
      ? text.path
      : await keepCopy(context.folder, identity, () => transcoded(text.path, text.decoding));
    const { size } = statSync(path);
    const head = withFile({ ...file, path }, (one) => one.read(0, Math.min(size, 3)));
    const start = head.toString() === '\uFEFF' ? 3 : 0;
    return { name: file.name, path, identity, original: file, start, end: size };
  });
  return Promise.all(opened);
}

export interface SparkTextRequest extends Pick<SparkText, 'format' | 'options'> {
  files: InputFile[];
  schema?: SqlField[];
}

/** Without a schema, CSV has columns of text, and JSON none, until `withSurveyedTypes`. */
export async function openSparkText(
  { format, options, files: given, schema }: SparkTextRequest,
  context: OpenContext,
): Promise<SparkText> {
  checkOptions(options, RULES[format]());
  const encoding = options.get('encoding') ?? options.get('charset') ?? 'utf-8';
  const folders = folderColumns(given, schema);
  const files: SparkFile[] = [];
  let names = format === 'text' ? ['value'] : undefined;
  for (const [i, input] of given.entries()) {
    for (const text of await textsOf(input, encoding, context)) {
      const file = { ...text, folderValues: folders.values[i]! };
      const hasHeader = format === 'csv' && isSet(options, 'header');
      const first = format === 'csv' && (hasHeader || !names) && firstRecord(file, options);
      if (first) names ??= csvNames(first.text, options);
      files.push(first && hasHeader ? { ...file, start: first.next } : file);
    }
  }
  const isOwn = ({ name }: SqlField) =>
    !folders.fields.some((field) => field.name.toLowerCase() === name.toLowerCase());
  const fields = schema?.filter(isOwn) ?? (names ?? []).map((name) => ({ name, type: 'text' }));
  return { kind: 'spark-text', format, options, files, fields, folderFields: folders.fields };
}

/** Takes what the survey of each split found. */
export function withSurveyedTypes(table: SparkText, found: SqlType[]): SparkText {
  if (table.format === 'json') {
    const type = found.reduce(merged, structOf([]));
    const all = settled(type, isSet(table.options, 'dropFieldIfAllNull')) as StructType | undefined;
    return { ...table, fields: [...(all?.fields ?? [])] };
  }
  const fields = table.fields.map(({ name }, i): SqlField => {
    const type = found.map((one) => (one as StructType).fields[i]!.type).reduce(widerCsvType);
    return { name, type: type === 'void' ? 'text' : type };
  });
  return { ...table, fields };
}
