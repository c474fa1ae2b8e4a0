import type { Integer } from '../../columns/batch.ts';
import { civilFromDays, daysFromCivil, timestampOf } from '../../columns/calendar.ts';
import { MONTH_NAMES, validDate, validTime } from '../civil-time.ts';
import { fail, quote } from '../failure.ts';
import { remembering } from '../remembering.ts';
import { findZone, toUtc } from '../zones.ts';
import { parseDatePattern, type PatternPart } from './date-pattern.ts';

/** What the text of one letter's field looks like, and the number that it stands for. */
interface FieldReader {
  letter: string;
  source: string;
  read: (text: string) => number;
}

/** The zone is kept as its text, since its offset depends on the other fields. */
const zoneReader = (source: string): FieldReader => ({ letter: 'zone', source, read: () => 0 });

const GMT_OFFSET = 'GMT(?:[+-]\\d\\d?(?::\\d\\d)?)?';

function fieldReader(letter: string, count: number): FieldReader {
  const digits = (least: number, most: number, read: FieldReader['read'] = Number) => ({
    letter,
    source: `\\d{${least},${most}}`,
    read,
  });
  switch (letter) {
    case 'y':
      if (count === 2) return digits(2, 2, (text) => 2000 + Number(text));
      return {
        letter,
        source: count < 4 ? `-?\\d{${count},6}` : `-?\\d{${count}}|[+-]\\d{${count},6}`,
        read: Number,
      };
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
    case 'G':
      return {
        letter,
        source: count === 4 ? 'Anno Domini|Before Christ' : 'AD|BC',
        read: (text) => +/^b/i.test(text),
      };
    case 'O':
      return zoneReader(GMT_OFFSET);
    case 'V':
    case 'z':
      return zoneReader('(?:UTC?|GMT)?[+-]\\d\\d:\\d\\d|[A-Z][\\w-]*(?:/[\\w+-]+)*');
    case 'X':
    case 'x':
    case 'Z': {
      if (letter === 'Z' && count > 3)
        return zoneReader(count === 4 ? GMT_OFFSET : 'Z|[+-]\\d\\d:\\d\\d');
      const minutes = letter !== 'Z' && count % 2 === 1 ? ':\\d\\d' : '\\d\\d';
      const source = `[+-]\\d\\d${letter !== 'Z' && count === 1 ? '(?:\\d\\d)?' : minutes}`;
      return zoneReader(letter === 'X' ? `Z|${source}` : source);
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
    if ('EFQq'.includes(part.letter)) {
      fail(`In the date pattern ${quote(pattern)}, ${part.letter} can be written but not read.`);
    }
    readers.push(fieldReader(part.letter, part.count));
    return `(${readers.at(-1)!.source})`;
  };
  const source = parseDatePattern(pattern).map(sourceOf).join('');
  return { regex: new RegExp(`^${source}$`, 'i'), readers };
});

type Fields = Partial<Record<string, number>>;

function dateOf({ y = 1970, G, M, d, D }: Fields): number | undefined {
  const year = G ? 1 - y : y;
  if (D === undefined) return validDate(year, M ?? 1, d ?? 1);
  const days = daysFromCivil(year, 1, 1) + D - 1;
  const date = civilFromDays(days);
  return date.year === year && date.month === (M ?? date.month) && date.day === (d ?? date.day)
    ? days
    : undefined;
}

function timeOf({ H, k, h, K, a = 0, m = 0, s = 0, S = 0 }: Fields): number | undefined {
  if (h === 0 || k === 0 || (h ?? 0) > 12 || (K ?? 0) > 11 || (k ?? 0) > 24) return undefined;
  return validTime(H ?? (k === undefined ? ((h ?? K ?? 0) % 12) + a : k % 24), m, s, S);
}

/** Microseconds since 1970, in UTC if the text has a zone to heed; undefined if the text misfits. */
export function parseWithPattern(
  text: string,
  pattern: string,
  heedsZone = true,
): Integer | undefined {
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
  const name = match.find((text, i) => text !== undefined && readers[i - 1]?.letter === 'zone');
  if (name === undefined) return timestampOf(days, time);
  const zone = findZone(name) ?? findZone(name.toUpperCase());
  return zone ? toUtc(timestampOf(days, time), heedsZone ? zone : () => 0) : undefined;
}
