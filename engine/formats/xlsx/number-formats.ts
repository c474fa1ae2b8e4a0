// A workbook stores dates, times and durations as numbers. Only a cell's format tells them apart.

/** The last three are elapsed time, such as `[h]:mm`, by the unit in brackets. */
export type FormatKind = 'number' | 'date' | 'time' | 'hours' | 'minutes' | 'seconds';

export const PER_DAY = { hours: 24, minutes: 1440, seconds: 86_400 };

const MS_PER_DAY = 86_400_000;
const DAYS_TO_1970 = { from1900: 25_569, from1904: 24_107 };
/** Excel counts a 29 February 1900, so the days before it are one off. */
const FALSE_LEAP_DAY = 60;

function builtInKind(id: number): FormatKind {
  const within = (...ranges: [number, number][]) => ranges.some(([a, b]) => id >= a && id <= b);
  if (id === 46 || id === 79) return 'hours';
  if (within([18, 21], [32, 33], [45, 47], [75, 76], [78, 80])) return 'time';
  return within([14, 22], [27, 36], [50, 58], [71, 81]) ? 'date' : 'number';
}

/** Under the first rules a duration is a date, and `yyyymmdd`, without separators, a number. */
export function formatKind(id: number, code: string | undefined, isFirstRules = false): FormatKind {
  const kind = code === undefined ? builtInKind(id) : kindOfCode(code, isFirstRules);
  return isFirstRules && kind !== 'number' ? 'date' : kind;
}

function kindOfCode(code: string, isFirstRules: boolean): FormatKind {
  const [section = ''] = code
    .toLowerCase()
    .replace(/"[^"]*"|[\\_*].|general|standard/g, ' ')
    .split(';');
  const elapsed = /\[(h|m|s)\1*\]/.exec(section)?.[1];
  if (elapsed) return elapsed === 'h' ? 'hours' : elapsed === 'm' ? 'minutes' : 'seconds';
  const marks = section.replace(/\[[^\]]*\]|am\/pm|a\/p/g, ' ').replace(/(?<=s)[.,]0+/, '');
  // Digits' places mean a number, whatever letters a careless writer left unquoted beside them.
  if (/[0#?@]/.test(marks) || (isFirstRules && /ym|md|dm|my|hm/.test(marks))) return 'number';
  if (/[yd]|mmm/.test(marks)) return 'date';
  if (/[hs]/.test(marks)) return 'time';
  return marks.includes('m') ? 'date' : 'number';
}

/** `HH:MM:SS`, with any milliseconds, and hours past 23 if need be. */
function clockText(ms: number): string {
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0');
  return hours + new Date(ms).toISOString().slice(13, ms % 1000 ? 23 : 19);
}

/** A date or time's text, or undefined for a number that no spreadsheet shows as one. */
export function momentText(serial: number, kind: 'date' | 'time', isFrom1904: boolean) {
  const ms = Math.round(serial * MS_PER_DAY);
  // A time of day by itself is stored as a fraction of the calendar's day zero.
  const daysOfClock = kind === 'time' ? FALSE_LEAP_DAY : isFrom1904 ? 0 : 1;
  if (ms >= 0 && serial < daysOfClock) return clockText(ms);
  const early = !isFrom1904 && serial > 0 && serial < FALSE_LEAP_DAY ? 1 : 0;
  const days = early - (isFrom1904 ? DAYS_TO_1970.from1904 : DAYS_TO_1970.from1900);
  const date = new Date(ms + days * MS_PER_DAY);
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? isoText(date.toISOString()) : undefined;
}

/** A moment in ISO 8601, as a `t="d"` cell holds it. It has no zone, and is shifted by none. */
export function isoText(stored: string): string {
  const [day = '', time = ''] = stored.replace(/(\.0+)?Z?$/, '').split('T');
  if (day === '' || day === '1899-12-30' || day === '1899-12-31') return time || day;
  return time === '' || time === '00:00:00' ? day : `${day} ${time}`;
}

/** Elapsed time in its unit, to the millisecond. */
export function elapsedText(serial: number, unit: keyof typeof PER_DAY): string {
  return String(Math.round(serial * MS_PER_DAY) / (MS_PER_DAY / PER_DAY[unit]));
}
