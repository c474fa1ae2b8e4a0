import type { Integer } from '../../columns/batch.ts';
import {
  civilFromDays,
  dayOfTimestamp,
  MICROS_PER_SECOND,
  timeOfDay,
} from '../../columns/calendar.ts';
import { DAY_NAMES, dayOfYear, MONTH_NAMES, weekday } from '../civil-time.ts';
import { parseDatePattern, type PatternPart } from './date-pattern.ts';

const QUARTERS = ['1st', '2nd', '3rd', '4th'];

/** Beside an era, years before 1 count backwards from it. */
function formatField(
  letter: string,
  count: number,
  days: number,
  time: number,
  hasEra: boolean,
): string {
  const { year, month, day } = civilFromDays(days);
  const seconds = Math.floor(time / MICROS_PER_SECOND);
  const hour = Math.floor(seconds / 3600);
  const padded = (value: number) => String(value).padStart(count, '0');
  const named = (name: string) => (count === 4 ? name : name.slice(0, 3));
  switch (letter) {
    case 'y': {
      if (hasEra && year < 1) return padded((1 - year) % (count === 2 ? 100 : Infinity));
      if (count === 2) return padded(Math.abs(year) % 100);
      const sign = year < 0 ? '-' : count >= 4 && year >= 10 ** count ? '+' : '';
      return sign + padded(Math.abs(year));
    }
    case 'Q':
    case 'q': {
      const quarter = Math.ceil(month / 3);
      if (count < 3) return padded(quarter);
      return count === 3 ? `Q${quarter}` : `${QUARTERS[quarter - 1]} quarter`;
    }
    case 'M':
    case 'L':
      return count < 3 ? padded(month) : named(MONTH_NAMES[month - 1]!);
    case 'd':
      return padded(day);
    case 'D':
      return padded(dayOfYear(days));
    case 'E':
      return named(DAY_NAMES[weekday(days)]!);
    case 'F':
      return String(Math.ceil(day / 7));
    case 'G':
      return (year > 0 ? ['AD', 'Anno Domini'] : ['BC', 'Before Christ'])[+(count === 4)]!;
    case 'a':
      return hour < 12 ? 'AM' : 'PM';
    case 'H':
      return padded(hour);
    case 'k':
      return padded(hour || 24);
    case 'K':
      return padded(hour % 12);
    case 'h':
      return padded(hour % 12 || 12);
    case 'm':
      return padded(Math.floor(seconds / 60) % 60);
    case 's':
      return padded(seconds % 60);
    case 'S':
      return `${String(time % MICROS_PER_SECOND).padStart(6, '0')}000`.slice(0, count);
    // What is left is the offset, which is always that of UTC.
    case 'X':
      return 'Z';
    case 'x':
      return count === 1 ? '+00' : count % 2 === 0 ? '+0000' : '+00:00';
    case 'O':
      return 'GMT';
    case 'V':
      return 'UTC';
    case 'z':
      return count === 4 ? 'Coordinated Universal Time' : 'UTC';
    default:
      return count < 4 ? '+0000' : count === 4 ? 'GMT' : 'Z';
  }
}

function formatParts(parts: readonly PatternPart[], days: number, time: number): string {
  const hasEra = parts.some((part) => 'letter' in part && part.letter === 'G');
  let text = '';
  for (const part of parts) {
    if ('text' in part) text += part.text;
    else if ('optional' in part) text += formatParts(part.optional, days, time);
    else text += formatField(part.letter, part.count, days, time, hasEra);
  }
  return text;
}

export function formatWithPattern(micros: Integer, pattern: string): string {
  return formatParts(parseDatePattern(pattern), dayOfTimestamp(micros), timeOfDay(micros));
}
