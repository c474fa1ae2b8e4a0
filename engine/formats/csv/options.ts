import { SCALAR_TYPES, type ScalarType } from '../../model/data-type.ts';
import { StagelightError } from '../../model/errors.ts';
import { FILE_KEYS, parseKey, unusedKeys } from '../../model/read-options.ts';
import type { ReadOptions } from '../../model/reading.ts';

export const MARK_NAMES: Record<string, string> = {
  comma: ',',
  semicolon: ';',
  tab: '\t',
  bar: '|',
  space: ' ',
  double: '"',
  single: "'",
  backslash: '\\',
  none: '',
};

const MARK_ALIASES = new Map([
  ...Object.entries({ ...MARK_NAMES, pipe: '|', '\\t': '\t', spaces: ' ', point: '.', dot: '.' }),
]);

/** The character that a setting such as `tab` or `;` names. */
export function markOf(value: string | undefined): string | undefined {
  return value === undefined ? undefined : (MARK_ALIASES.get(value.toLowerCase()) ?? value);
}

interface Rule {
  accepts(value: string): boolean;
  expected: string;
}

const oneOf = (...values: readonly string[]): Rule => ({
  accepts: (value) => values.includes(value),
  expected: `one of ${values.join(', ')}`,
});

const mark = (pattern: RegExp, expected: string): Rule => ({
  accepts: (value) => pattern.test(markOf(value)!),
  expected,
});

const COUNT: Rule = { accepts: (value) => /^\d{1,9}$/.test(value), expected: 'a number of lines' };
const DECIMAL = mark(/^[.,]$/, 'point or comma');
const ORDER = oneOf('dmy', 'mdy', 'ymd');
const ANYTHING: Rule = { accepts: () => true, expected: '' };

const RULES = new Map<string, Rule>([
  [
    'delimiter',
    mark(
      /^([^\r\n\w]{0,8}|aligned|blanks)$/,
      'comma, semicolon, tab, bar, space, blanks, aligned, none, or marks such as ::',
    ),
  ],
  ['quote', mark(/^[^\s\w\x80-\uffff]?$/, 'double, single, none or one ASCII mark')],
  ['escape', mark(/^["'\\]?$/, 'double or backslash')],
  ['encoding', ANYTHING],
  ['header', oneOf('true', 'false')],
  ['header-rows', { accepts: (value) => /^[1-9]$/.test(value), expected: 'a number from 1 to 9' }],
  ['table', { accepts: (value) => /^[1-9]\d*$/.test(value), expected: 'a number from 1' }],
  ['skip', COUNT],
  ['footer', { ...COUNT, accepts: (value) => /^(\d{1,4}|true|false)$/.test(value) }],
  ['decimal', DECIMAL],
  ['decimal.HEADER', DECIMAL],
  ['dates', ORDER],
  ['dates.HEADER', ORDER],
  ['types', oneOf('text', 'auto')],
  ['type.HEADER', oneOf(...SCALAR_TYPES)],
  ['missing', ANYTHING],
  ['missing.HEADER', ANYTHING],
  ['trim', oneOf('true', 'false')],
  ['empty-rows', oneOf('skip', 'keep')],
  ['bad-rows', oneOf('fail', 'skip')],
  ['long-rows', oneOf('keep', 'skip')],
  ['skip-rows.HEADER', ANYTHING],
  ['comments', oneOf('skip', 'keep')],
  ['repeated-headers', oneOf('skip', 'keep')],
  ['format', oneOf('csv', 'lines', 'log', 'json', 'parquet')],
  [
    'records',
    { accepts: (value) => value !== '', expected: 'keys joined with points, or a point' },
  ],
  ['pattern', ANYTHING],
  ['sheet', ANYTHING],
  ['include@FILE', oneOf('true', 'false')],
  ['unused', oneOf('fail', 'ignore')],
  ['rules', oneOf('1', '2')],
]);

const refuse = (message: string) => new StagelightError('invalid-request', message);

function ruleOf(key: string): Rule | undefined {
  const { setting, file, column } = parseKey(key);
  if (file === undefined) return RULES.get(column === undefined ? key : `${setting}.HEADER`);
  if (!FILE_KEYS.includes(setting)) {
    const known = FILE_KEYS.join(', ');
    throw refuse(`The read setting ${setting} cannot be given for one file. These can: ${known}.`);
  }
  return RULES.get(`${setting}@FILE`) ?? RULES.get(setting);
}

export function checkOptions(options: ReadOptions): void {
  for (const [key, value] of Object.entries(options)) {
    const rule = ruleOf(key);
    if (!rule) {
      const known = [...RULES.keys()].join(', ');
      throw refuse(`There is no read setting "${key}". The settings are: ${known}.`);
    }
    if (!rule.accepts(value)) {
      throw refuse(`The read setting ${key} cannot be "${value}". It takes ${rule.expected}.`);
    }
  }
}

/** `options` are those of one file. */
export function checkMarks(options: ReadOptions): void {
  const delimiter = markOf(options.delimiter);
  if (delimiter && delimiter.includes((markOf(options.quote) ?? '"') || '\n')) {
    throw refuse('The delimiter and the quote cannot be the same character.');
  }
}

export function checkUsed(
  options: ReadOptions,
  fields: { name: string }[],
  parts: { name: string }[],
): void {
  const [columns, files] = [fields.map(({ name }) => name), parts.map(({ name }) => name)];
  const [key] = unusedKeys(options, columns, files);
  if (key === undefined) return;
  const [kind, names] = parseKey(key).file === undefined ? ['column', columns] : ['file', files];
  const listed = names.slice(0, 40).join(', ');
  throw refuse(`The read setting ${key} names no ${kind}. The ${kind}s are: ${listed}.`);
}

export function columnOption(
  options: ReadOptions,
  kind: 'type' | 'missing' | 'decimal' | 'dates' | 'skip-rows',
  name: string,
): string | undefined {
  const wanted = `${kind}.${name}`;
  const key = Object.keys(options).find((key) => key.toLowerCase() === wanted.toLowerCase());
  return options[wanted] ?? (key && options[key]);
}

export function givenType(options: ReadOptions, name: string): ScalarType | undefined {
  if (options.format === 'lines') return 'text';
  const type = columnOption(options, 'type', name) as ScalarType | undefined;
  return type ?? (options.types === 'text' ? 'text' : undefined);
}

/** The decimal mark or the date order that was given for a column, or for all. */
export function givenSpelling(options: ReadOptions, kind: 'decimal' | 'dates', name: string) {
  return columnOption(options, kind, name) ?? options[kind];
}

export interface MissingRule {
  words: string[];
  /** Whatever is not a value of the column's type is missing. */
  anyStray: boolean;
}

function parseList(value: string | undefined): string[] {
  if (value === undefined) return [];
  try {
    const list: unknown = JSON.parse(value);
    return Array.isArray(list) ? list.map(String) : [value];
  } catch {
    return [value];
  }
}

/** `missing` and `missing.HEADER` each take one word, a JSON list of words, or `*`. */
export function missingRule(options: ReadOptions, name: string): MissingRule {
  const settings = [options.missing, columnOption(options, 'missing', name)];
  return {
    words: settings.filter((setting) => setting !== '*').flatMap(parseList),
    anyStray: settings.includes('*'),
  };
}
