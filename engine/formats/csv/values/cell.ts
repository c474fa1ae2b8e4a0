import type { Value } from '../../../columns/batch.ts';
import { MICROS_PER_DAY, timestampOf } from '../../../columns/calendar.ts';
import { narrowInteger } from '../../../columns/values.ts';
import type { ScalarType } from '../../../model/data-type.ts';
import { Trait } from '../kernel/shared.as.ts';
import type { Spelling } from '../reading.ts';
import { daysFromDigits, parseDate, type WrittenDate } from './dates.ts';
import { fitsInt64, parseNumber, type WrittenNumber } from './numbers.ts';

/** A cell's text, taken apart without regard to its column. */
export type ParsedCell = { text: string; traits: number } & (
  | { kind: 'blank' | 'missing' | 'boolean' | 'stray' }
  | { kind: 'number'; number: WrittenNumber }
  | { kind: 'date'; date: WrittenDate }
);

export const KINDS_OF_VALUE = Trait.Boolean | Trait.Number | Trait.Date;

/** These are missing among numbers, dates and booleans, and ordinary words among text. */
const MISSING_WORDS = new Set([
  ...'na n/a n.a. #n/a #na <na> null (null) none nil nan nat \\n - -- --- – — . .. ... :'.split(
    ' ',
  ),
  '0000-00-00',
  '0000-00-00 00:00:00',
]);

const BOOLEAN_WORDS = new Map([
  ...'true t yes y 1 wahr vrai'.split(' ').map((word) => [word, true] as const),
  ...'false f no n 0 falsch faux'.split(' ').map((word) => [word, false] as const),
]);

export function parseCell(raw: string): ParsedCell {
  const text = raw.trim();
  if (text === '') return { kind: 'blank', text, traits: 0 };
  if (text === '?') return { kind: 'missing', text, traits: Trait.QuestionMark };
  const lower = text.toLowerCase();
  // An accounting format shows nothing as a currency sign and a dash.
  if (MISSING_WORDS.has(lower) || /^([$€£] *-|- *€)$/.test(text)) {
    return { kind: 'missing', text, traits: 0 };
  }
  if (lower === 'true' || lower === 'false') {
    return { kind: 'boolean', text, traits: Trait.Boolean };
  }
  const number = parseNumber(text);
  if (number) return { kind: 'number', text, traits: number.traits, number };
  const date = parseDate(text);
  if (date) return { kind: 'date', text, traits: date.traits, date };
  return { kind: 'stray', text, traits: Trait.Stray };
}

function integerOf(plain: string): Value | undefined {
  const digits = /^(-?\d+)(?:\.0*)?$/.exec(plain)?.[1];
  if (digits === undefined) return Number.isSafeInteger(+plain) ? +plain + 0 : undefined;
  return fitsInt64(BigInt(digits)) ? narrowInteger(BigInt(digits)) : undefined;
}

function numberValue(plain: string, type: ScalarType): Value | undefined {
  if (type === 'number') return Number(plain);
  if (type === 'integer') return integerOf(plain);
  const days = daysFromDigits(plain);
  if (days === undefined) return undefined;
  return type === 'date'
    ? Math.floor(days)
    : timestampOf(Math.floor(days), Math.round((days - Math.floor(days)) * 86_400_000) * 1000);
}

/** A cell's value in a column of the given type, other than text; undefined if it does not fit. */
export function cellValue(
  cell: ParsedCell,
  type: ScalarType,
  spelling: Spelling,
): Value | undefined {
  if (cell.kind === 'blank' || cell.kind === 'missing') return null;
  if (type === 'boolean') return BOOLEAN_WORDS.get(cell.text.toLowerCase());
  if (cell.kind === 'number') {
    const plain =
      cell.number[spelling.decimal] ?? (spelling.orComma ? cell.number[','] : undefined);
    return plain === undefined ? undefined : numberValue(plain, type);
  }
  if (cell.kind !== 'date') return undefined;
  const days = cell.date[spelling.order];
  if (days === undefined) return undefined;
  if (type === 'timestamp') return timestampOf(days, cell.date.time);
  return type === 'date' ? days + Math.floor(cell.date.time / MICROS_PER_DAY) : undefined;
}
