import { ARITHMETIC } from './arithmetic.ts';
import { ARRAYS } from './arrays.ts';
import { COMPARISONS } from './comparisons.ts';
import { CONDITIONS } from './conditions.ts';
import { DATE_ARITHMETIC } from './date-arithmetic.ts';
import { DATE_PARTS } from './date-parts.ts';
import { DATE_TEXT } from './date-text.ts';
import { NUMBERS } from './numbers.ts';
import { PATTERNS } from './patterns.ts';
import { TEXT_SEARCH } from './text-search.ts';
import { TEXT } from './text.ts';
import { FOREIGN } from '../foreign.ts';
import type { Call, FunctionEntry } from '../entry.ts';
import { ARRAY_SETS } from './array-sets.ts';
import { BITS } from './bits.ts';
import { BYTES } from './bytes.ts';
import { CASTS } from './casts.ts';
import { DATE_MAKING } from './date-making.ts';
import { DOCUMENTS } from './documents.ts';
import { HASHES } from './hashes.ts';
import { HIGHER_ORDER } from './higher-order.ts';
import { INTERVALS } from './intervals.ts';
import { MAPS } from './maps.ts';
import { ROUNDING } from './rounding.ts';
import { STRUCTS } from './structs.ts';
import { TIME_ZONES } from './time-zones.ts';
import { TEXT_EDITS } from './text-edits.ts';
import { TEXT_FORMATS } from './text-formats.ts';
import { URLS } from './urls.ts';
import { VECTORS } from './vectors.ts';

/** Every scalar function and operator, under the headings of the reference page. */
export const FUNCTION_GROUPS: Record<string, readonly FunctionEntry[]> = {
  Arithmetic: ARITHMETIC,
  Comparisons: COMPARISONS,
  'Conditions and missing values': CONDITIONS,
  Casts: CASTS,
  Rounding: ROUNDING,
  Numbers: NUMBERS,
  Bits: BITS,
  Text: [...TEXT, ...TEXT_EDITS],
  'Searching text': TEXT_SEARCH,
  Patterns: PATTERNS,
  'Numbers as text': TEXT_FORMATS,
  'Bytes and encodings': BYTES,
  'Hashes and ciphers': HASHES,
  URLs: URLS,
  'JSON and CSV': DOCUMENTS,
  'Parts of dates': DATE_PARTS,
  'Date arithmetic': DATE_ARITHMETIC,
  'Making dates': DATE_MAKING,
  'Reading and formatting dates': DATE_TEXT,
  'Time zones': TIME_ZONES,
  Intervals: INTERVALS,
  Arrays: ARRAYS,
  'Searching and ordering arrays': ARRAY_SETS,
  Vectors: VECTORS,
  Maps: MAPS,
  Structs: STRUCTS,
  Lambdas: HIGHER_ORDER,
};

export const FUNCTIONS = Object.values(FUNCTION_GROUPS).flat();

export const namesOf = (entry: FunctionEntry) => [entry.name, ...(entry.aliases ?? [])];

const BY_NAME = new Map(FUNCTIONS.flatMap((entry) => namesOf(entry).map((name) => [name, entry])));
BY_NAME.set(FOREIGN.name, FOREIGN);

export function findFunction(name: string): FunctionEntry | undefined {
  return BY_NAME.get(name.toLowerCase());
}

export function entryOf(call: Call): FunctionEntry {
  const entry = findFunction(call.name);
  if (!entry) throw new Error(`A plan calls the unknown function ${call.name}.`);
  return entry;
}
