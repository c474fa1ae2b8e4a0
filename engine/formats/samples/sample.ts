import { civilFromDays, daysFromCivil, formatDate } from '../../columns/calendar.ts';
import type { ScalarType } from '../../model/data-type.ts';
import type { Random } from './random.ts';
import { encodeField, type RowWriter } from './row-writer.ts';

export interface SampleGenerator {
  fileName: string;
  /** Enough for some MB, so that a run has several tasks. */
  rows: number;
  header?: string;
  /** Of each column. Without a header, a row is one line of text. */
  types: ScalarType[];
  /** Gives the function that writes one of `rows` rows, without its line end. */
  start(out: RowWriter, random: Random, rows: number): (row: number) => void;
}

export interface Day {
  text: Uint8Array;
  /** Years since the first day. */
  age: number;
  month: number;
  weekend: boolean;
}

export function daysOf(firstYear: number, lastYear: number): Day[] {
  const first = daysFromCivil(firstYear, 1, 1);
  return Array.from({ length: daysFromCivil(lastYear + 1, 1, 1) - first }, (_, offset) => ({
    text: encodeField(formatDate(first + offset)),
    age: offset / 365.25,
    month: civilFromDays(first + offset).month,
    weekend: (first + offset + 3) % 7 >= 5,
  }));
}

const TRADE_BY_MONTH = [0.75, 0.7, 0.9, 0.9, 1, 1, 0.95, 0.95, 1.1, 1.1, 1.45, 1.7];

/** How busy a shop is: growing year by year, and fullest at weekends and before the new year. */
export function trade({ age, month, weekend }: Day): number {
  return (1 + 0.12 * age) * TRADE_BY_MONTH[month - 1]! * (weekend ? 1.3 : 1);
}

const STEMS =
  'Alder Brack Cinder Dun Elder Fen Gorse Harrow Ivel Juniper Kestrel Lark Marl Nettle Osier Pell Quill Rowan Sedge Tarn Umber Vetch Wren Yarrow Zell';
const ENDINGS = 'mouth wick holm stead mere haven combe gate fell';

/** Up to 225 invented places, starting from the `first`. */
export function placeNames(count: number, first = 0): string[] {
  const [stems, endings] = [STEMS.split(' '), ENDINGS.split(' ')];
  return Array.from({ length: count }, (_, i) => {
    const place = first + i;
    return stems[(place * 7) % stems.length]! + endings[place % endings.length]!;
  });
}
