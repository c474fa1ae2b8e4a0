// The settings that leave a row out for what one of its values is.
import type { ScalarType } from '../../../model/data-type.ts';
import { columnOption, givenSpelling, givenType, missingRule } from '../options.ts';
import type { Reading, Source, Spelling } from '../reading.ts';
import { cellValue, parseCell } from '../values/cell.ts';

/** Under `bad-rows=skip`, a value that does not fit its column's given type. */
export interface GivenTypeRule {
  column: number;
  field: number;
  name: string;
  type: ScalarType;
  fits(text: string): boolean;
}

/** Under `skip-rows.HEADER`, a value that holds some word. */
export interface WordRule {
  field: number;
  word: string;
  /** Finds it as a whole word, or after "sub". */
  pattern: RegExp;
}

/** Which rows are left must not hang on a guess, so a value may use any spelling not ruled out. */
function possibleSpellings({ options }: Reading, name: string, inForce: Spelling): Spelling[] {
  const decimals = givenSpelling(options, 'decimal', name)
    ? [inForce.decimal]
    : (['.', ','] as const);
  const orders = givenSpelling(options, 'dates', name)
    ? [inForce.order]
    : (['dmy', 'mdy', 'ymd'] as const);
  return decimals.flatMap((decimal) => orders.map((order) => ({ ...inForce, decimal, order })));
}

export function typeRules(reading: Reading, source: Source): GivenTypeRule[] {
  const { options, fields } = reading;
  if (options['bad-rows'] !== 'skip') return [];
  return fields.flatMap(({ name }, column) => {
    const [type, field] = [givenType(options, name) ?? 'text', source.fieldOf[column]!];
    const missing = missingRule(options, name);
    if (type === 'text' || field < 0 || missing.anyStray) return [];
    const spellings = possibleSpellings(reading, name, source.spellings[column]!);
    const fits = (text: string) => {
      const cell = parseCell(text);
      const isValue = (spelling: Spelling) => cellValue(cell, type, spelling) !== undefined;
      return missing.words.includes(cell.text) || spellings.some(isValue);
    };
    return { column, field, name, type, fits };
  });
}

export function wordRules({ options, fields }: Reading, source: Source): WordRule[] {
  if (!Object.keys(options).some((key) => key.startsWith('skip-rows.'))) return [];
  return fields.flatMap(({ name }, column) => {
    const word = columnOption(options, 'skip-rows', name)?.toLowerCase();
    const field = source.fieldOf[column]!;
    if (!word || field < 0) return [];
    const literal = word.replace(/[^\w\x80-\uffff]/g, '\\$&');
    return { field, word, pattern: new RegExp(`(?<![a-z])(sub)?${literal}(?![a-z])`) };
  });
}
