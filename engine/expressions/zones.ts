// Time zones, by Java's names for them. The rules of regions are the platform's.
import type { Integer } from '../columns/batch.ts';
import { dayOfTimestamp, MICROS_PER_SECOND, timeOfDay, timestampOf } from '../columns/calendar.ts';
import { fail, quote } from './failure.ts';
import { remembering } from './remembering.ts';

/** The seconds that a zone is ahead of UTC, at so many seconds since 1970. */
export type Zone = (seconds: number) => number;

const OFFSET = /^(?:Z|(?:UTC?|GMT)?(?:([+-])(\d\d?)(?::?(\d\d?)(?::?(\d\d))?)?)?)$/;
const DAY = 86_400;
const LAST_SECOND = 8.6e12;

/** The short names on which Java and the platform differ. */
const SHORT_NAMES: Record<string, string> = { EST: '-05:00', MST: '-07:00', HST: '-10:00' };

function offsetSeconds(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = match;
  const size = +hours * 3600 + +minutes * 60 + +seconds;
  if (+minutes > 59 || +seconds > 59 || size > 18 * 3600) return undefined;
  return sign === '-' ? 0 - size : size;
}

function region(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  const at = (seconds: number) => {
    const text = format.format(Math.max(-LAST_SECOND, Math.min(seconds, LAST_SECOND)) * 1000);
    return offsetSeconds(text.slice(text.indexOf('GMT')).replace('−', '-'))!;
  };
  // Asking is slow, and on nearly every day the offset ends as it began.
  const atMidnight = remembering((day: number) => at(day * DAY));
  return (seconds) => {
    const day = Math.floor(seconds / DAY);
    return atMidnight(day) === atMidnight(day + 1) ? atMidnight(day) : at(seconds);
  };
}

export const findZone = remembering((name: string): Zone | null => {
  const offset = name === '' ? undefined : offsetSeconds(SHORT_NAMES[name] ?? name);
  if (offset !== undefined) return () => offset;
  try {
    return /^[A-Z]/.test(name) ? region(name) : null;
  } catch {
    return null;
  }
});

export function zoneNamed(name: string): Zone {
  return (
    findZone(name) ??
    fail(`${quote(name)} is not a time zone. Write one like 'Europe/Paris' or '+01:00'.`)
  );
}

export const secondsOf = (micros: Integer) =>
  dayOfTimestamp(micros) * DAY + Math.floor(timeOfDay(micros) / MICROS_PER_SECOND);

const shifted = (micros: Integer, seconds: number) =>
  timestampOf(dayOfTimestamp(micros), timeOfDay(micros) + seconds * MICROS_PER_SECOND);

/** What the zone's clocks show at an instant. */
export function fromUtc(micros: Integer, zone: Zone): Integer {
  return shifted(micros, zone(secondsOf(micros)));
}

/** A time that the clocks show twice, or skip, takes the offset from before the change. */
export function toUtc(micros: Integer, zone: Zone): Integer {
  const local = secondsOf(micros);
  const [before, after] = [zone(local - DAY), zone(local + DAY)];
  const isAfter = zone(local - before) !== before && zone(local - after) === after;
  return shifted(micros, -(isAfter ? after : before));
}
