import type { Integer } from '../../columns/batch.ts';
import { daysFromCivil, MICROS_PER_SECOND, timestampOf } from '../../columns/calendar.ts';
import { MONTH_NAMES, validDate, validTime } from '../civil-time.ts';
import { fail, quote } from '../failure.ts';
import { remembering } from '../remembering.ts';
import { parseDatePattern, type PatternPart } from './date-pattern.ts';

/** What the text of one letter's field looks like, and the number that it stands for. */
interface FieldReader {
  letter: string;
  source: string;
  read: (text: string) => number;
}

function offsetMinutes(text: string): number {
  const [, sign = '+', hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(text) ?? [];
  return (sign === '-' ? -1 : 1) * (+hours * 60 + +minutes);
}

function fieldReader(letter: string, count: number): FieldReader {
  const digits = (least: number, most: number, read: FieldReader['read'] = Number) => ({
    letter,
    source: `\\d{${least},${most}}`,
    read,
  });
  switch (letter) {
    case 'y':
      if (count === 2) return digits(2, 2, (text) => 2000 + Number(text));
      return digits(count, count < 4 ? 6 : count);
    case 'M':
    case 'L': {
      if (count < 3) return { ...digits(count, 2), letter: 'M' };
      const names = MONTH_NAMES.map((name) => name.slice(0, count === 3 ? 3 : 9).toLowerCase());
      const read = (text: string) => names.indexOf(text.toLowerCase()) + 1;
      return { letter: 'M', source: names.join('|'), read };
    }
    case 'D':
      return digits(count, 3);
    case 'S':
      return digits(1, count, (text) => Number(text.padEnd(6, '0').slice(0, 6)));
    case 'a':
      return { letter, source: '[AP]M', read: (text) => (/^p/i.test(text) ? 12 : 0) };
    case 'X':
    case 'x':
    case 'Z': {
      const minutes = letter !== 'Z' && count % 2 === 1 ? ':\\d\\d' : '\\d\\d';
      const source = `[+-]\\d\\d${letter !== 'Z' && count === 1 ? '(?:\\d\\d)?' : minutes}`;
      return { letter: 'Z', source: letter === 'X' ? `Z|${source}` : source, read: offsetMinutes };
    }
    default:
      return digits(count, 2);
  }
}

export const dateParser = remembering((pattern: string) => {
  const readers: FieldReader[] = [];
  const sourceOf = (part: PatternPart): string => {
    if ('text' in part) return part.text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    if ('optional' in part) return `(?:${part.optional.map(sourceOf).join('')})?`;
    if ('EQq'.includes(part.letter)) {
      fail(`In the date pattern ${quote(pattern)}, ${part.letter} can be written but not read.`);
    }
    readers.push(fieldReader(part.letter, part.count));
    return `(${readers.at(-1)!.source})`;
  };
  const source = parseDatePattern(pattern).map(sourceOf).join('');
  return { regex: new RegExp(`^${source}$`, 'i'), readers };
});

type Fields = Partial<Record<string, number>>;

function dateOf({ y = 1970, M = 1, d = 1, D }: Fields): number | undefined {
  if (D === undefined) return validDate(y, M, d);
  const days = daysFromCivil(y, 1, 1) + D - 1;
  return D >= 1 && days < daysFromCivil(y + 1, 1, 1) ? days : undefined;
}

function timeOf({ H, k, h, K, a = 0, m = 0, s = 0, S = 0 }: Fields): number | undefined {
  if (h === 0 || k === 0 || (h ?? 0) > 12 || (K ?? 0) > 11 || (k ?? 0) > 24) return undefined;
  return validTime(H ?? (k === undefined ? ((h ?? K ?? 0) % 12) + a : k % 24), m, s, S);
}

/** Microseconds since 1970, in UTC if the text has an offset; undefined if the text misfits. */
export function parseWithPattern(text: string, pattern: string): Integer | undefined {
  const { regex, readers } = dateParser(pattern);
  const match = regex.exec(text);
  if (!match) return undefined;
  const fields: Fields = {};
  readers.forEach(({ letter, read }, i) => {
    if (match[i + 1] !== undefined) fields[letter] = read(match[i + 1]!);
  });
  const days = dateOf(fields);
  const time = timeOf(fields);
  if (days === undefined || time === undefined) return undefined;
  return timestampOf(days, time - (fields.Z ?? 0) * 60 * MICROS_PER_SECOND);
}
