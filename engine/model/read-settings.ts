// Each read setting's label and choices, for `stagelight inspect` and the dataset page.
import { plural } from './figures.ts';
import type { FileSummary, ReadSetting } from './reading.ts';

type Labels = Record<string, string>;
export type Control = Omit<ReadSetting, 'given'>;

const ENCODINGS: Labels = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16, little-endian',
  'utf-16be': 'UTF-16, big-endian',
  'windows-1252': 'Western (Windows-1252)',
  'iso-8859-15': 'Western (ISO 8859-15)',
  macintosh: 'Western (Mac Roman)',
  cp850: 'Western (DOS 850)',
  'windows-1250': 'Central European (Windows-1250)',
  'iso-8859-2': 'Central European (ISO 8859-2)',
  'windows-1251': 'Cyrillic (Windows-1251)',
  'koi8-r': 'Cyrillic (KOI8-R)',
  'windows-1253': 'Greek (Windows-1253)',
  'windows-1254': 'Turkish (Windows-1254)',
  'windows-1255': 'Hebrew (Windows-1255)',
  'windows-1256': 'Arabic (Windows-1256)',
  'windows-1257': 'Baltic (Windows-1257)',
  shift_jis: 'Japanese (Shift JIS)',
  'euc-jp': 'Japanese (EUC-JP)',
  gb18030: 'Simplified Chinese (GB 18030)',
  big5: 'Traditional Chinese (Big5)',
  'euc-kr': 'Korean (EUC-KR)',
  'utf-8+windows-1252': 'UTF-8 mixed with Windows-1252',
};

/** A setting without choices is typed in. */
const SETTINGS = {
  sheet: ['Sheet', {}],
  encoding: ['Encoding', ENCODINGS],
  format: ['Read as', { csv: 'A table', lines: 'Lines of text', log: 'A log' }],
  pattern: ['Pattern'],
  delimiter: [
    'Delimiter',
    {
      comma: 'Comma',
      semicolon: 'Semicolon',
      tab: 'Tab',
      bar: 'Bar',
      space: 'Space',
      blanks: 'Spaces and tabs',
      aligned: 'Aligned columns',
      none: 'None (one column)',
    },
  ],
  quote: ['Quote', { double: 'Double quote', single: 'Single quote', none: 'None' }],
  escape: ['Quotes in a field', { double: 'Doubled', backslash: 'After a backslash' }],
  header: ['Header', { true: 'First row', false: 'None' }],
  'header-rows': ['Header rows'],
  table: ['Table'],
  skip: ['Skipped above'],
  footer: ['Skipped below'],
  decimal: ['Decimal mark', { point: 'Point (1,234.5)', comma: 'Comma (1.234,5)' }],
  dates: ['Date order', { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' }],
  trim: ['Spaces around text', { false: 'Kept', true: 'Trimmed' }],
  'empty-rows': ['Empty rows', { skip: 'Skipped', keep: 'Kept' }],
  'bad-rows': ['Broken rows', { fail: 'Stop the read', skip: 'Skipped' }],
} satisfies Record<string, [label: string, choices?: Labels]>;

export type SettingKey = keyof typeof SETTINGS;

export function choice(key: string, label: string, value: string, labels: Labels): Control {
  const display = Object.hasOwn(labels, value) ? labels[value]! : value;
  const choices = Object.entries({ ...labels, [value]: display }).map(([value, label]) => ({
    value,
    label,
  }));
  return { key, label, value, display, choices };
}

export function control(
  key: SettingKey,
  value: string,
  { sheets }: Partial<FileSummary> = {},
): Control {
  const [label, labels]: [string, Labels?] = SETTINGS[key];
  if (key === 'sheet') {
    return {
      key,
      label,
      value,
      display: value,
      choices: sheets?.map((name) => ({ value: name, label: name })),
    };
  }
  if (labels) return choice(key, label, value, labels);
  if (key === 'pattern' || key === 'table') return { key, label, value, display: value || 'None' };
  return { key, label, value, display: value === '0' ? 'None' : plural(Number(value), 'line') };
}

/** The controls for some values, in the order in which they are shown. */
export function controls(values: Record<string, string>, file?: FileSummary): Control[] {
  const keys = (Object.keys(SETTINGS) as SettingKey[]).filter((key) => key in values);
  return keys.map((key) => control(key, values[key]!, file));
}
