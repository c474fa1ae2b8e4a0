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
import type { Call, FunctionEntry } from '../entry.ts';

/** Every scalar function and operator, under the headings of the reference page. */
export const FUNCTION_GROUPS: Record<string, readonly FunctionEntry[]> = {
  Arithmetic: ARITHMETIC,
  Comparisons: COMPARISONS,
  'Conditions and missing values': CONDITIONS,
  Numbers: NUMBERS,
  Text: TEXT,
  'Searching text': TEXT_SEARCH,
  Patterns: PATTERNS,
  'Parts of dates': DATE_PARTS,
  'Date arithmetic': DATE_ARITHMETIC,
  'Making and formatting dates': DATE_TEXT,
  Arrays: ARRAYS,
};

export const FUNCTIONS = Object.values(FUNCTION_GROUPS).flat();

export const namesOf = (entry: FunctionEntry) => [entry.name, ...(entry.aliases ?? [])];

const BY_NAME = new Map(FUNCTIONS.flatMap((entry) => namesOf(entry).map((name) => [name, entry])));

export function findFunction(name: string): FunctionEntry | undefined {
  return BY_NAME.get(name.toLowerCase());
}

export function entryOf(call: Call): FunctionEntry {
  const entry = findFunction(call.name);
  if (!entry) throw new Error(`A plan calls the unknown function ${call.name}.`);
  return entry;
}
