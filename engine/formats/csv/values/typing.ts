import type { ScalarType } from '../../../model/data-type.ts';
import { isFirstRules } from '../../../model/read-options.ts';
import { Trait } from '../kernel/shared.as.ts';
import { givenSpelling, givenType, markOf } from '../options.ts';
import type { DateOrder, FieldMarks, Reading, Source, Spelling } from '../reading.ts';
import { KINDS_OF_VALUE } from './cell.ts';
import { isUndecided } from './evidence.ts';

const RULES_OUT = {
  '.': Trait.NotPoint,
  ',': Trait.NotComma,
  dmy: Trait.NotDmy,
  mdy: Trait.NotMdy,
  ymd: Trait.NotYmd,
};

const NUMBER_CELLS = { decimal: '.', orComma: true } as const;

export function allows(traits: number, choice: keyof typeof RULES_OUT): boolean {
  return !(traits & RULES_OUT[choice]);
}

/** Which of two rival spellings the traits prove, if one. */
function proved<T extends keyof typeof RULES_OUT>(traits: number, a: T, b: T): T | undefined {
  if (allows(traits, a) === allows(traits, b)) return undefined;
  return allows(traits, a) ? a : b;
}

export const provedDecimal = (traits: number) => proved(traits, '.', ',');
export const provedOrder = (traits: number) => proved(traits, 'dmy', 'mdy');

/** Whether the values would differ under the other decimal mark, and nothing rules that out. */
export function hasOpenDecimal(traits: number): boolean {
  const hasMarks = traits & (Trait.FractionIfPoint | Trait.FractionIfComma);
  return !!hasMarks && allows(traits, '.') && allows(traits, ',');
}

export function hasOpenOrder(traits: number): boolean {
  return !!(traits & Trait.EitherOrder) && allows(traits, 'dmy') && allows(traits, 'mdy');
}

/** The union of the traits of those columns that hold values, and so can prove a spelling. */
export function testimony(sources: readonly Source[]): number {
  let union = 0;
  for (const { traits } of sources) {
    for (const column of traits) if (isUndecided(column)) union |= column;
  }
  return union;
}

/** The usual meaning of `1,234` and `1.234` in such a file. */
function assumedDecimal(traits: number, source: Source, isMoney: boolean): Spelling['decimal'] {
  if (source.dialect.delimiter !== ';') return '.';
  const hasComma = !!(traits & Trait.FractionIfComma);
  return hasComma !== isMoney && hasOpenDecimal(traits) ? ',' : '.';
}

/** A column's own values decide; failing that its file's, then the table's, then custom. */
function chooseSpelling(
  source: Source,
  witnesses: [own: number, file: number, table: number],
  isMoney: boolean,
  given: Partial<Spelling>,
): Spelling {
  const [own, file] = witnesses;
  const decimal =
    given.decimal ??
    (source.workbook && allows(own, '.') ? '.' : undefined) ??
    provedDecimal(own) ??
    (hasOpenDecimal(own) ? witnesses.map(provedDecimal).find(Boolean) : undefined) ??
    assumedDecimal(own, source, isMoney);
  const isContinental =
    own & Trait.NoSlashes || source.dialect.delimiter === ';' || provedDecimal(file) === ',';
  const onlyYearFirst = !allows(own, 'dmy') && !allows(own, 'mdy');
  const order =
    given.order ??
    (onlyYearFirst ? 'ymd' : provedOrder(own)) ??
    (hasOpenOrder(own) ? witnesses.map(provedOrder).find(Boolean) : 'dmy') ??
    (isContinental ? 'dmy' : 'mdy');
  return { ...given, decimal, order };
}

export function columnTraits({ sources }: Reading, column: number): number {
  return sources.reduce((union, source) => union | source.traits[column]!, 0);
}

/** What any file's marks say about a column. */
export function marksOf<Key extends keyof FieldMarks>(
  { sources }: Reading,
  column: number,
  key: Key,
): FieldMarks[Key] {
  return sources.map(({ marks, fieldOf }) => marks?.[fieldOf[column]!]?.[key]).find(Boolean);
}

/** How a column's times are rewritten, if they are. */
export function clockOf(reading: Reading, column: number): FieldMarks['clock'] {
  const { name, type } = reading.fields[column]!;
  const form = type === 'text' ? marksOf(reading, column, 'clock') : undefined;
  return form && !givenType(reading.options, name) ? form : undefined;
}

/** Whether some value contradicts the spelling that the others prove, or that was given. */
export function hasConflict({ sources }: Reading, column: number): boolean {
  return sources.some(({ traits, spellings }) => {
    const { decimal, order, orComma } = spellings[column]!;
    return (!orComma && !allows(traits[column]!, decimal)) || !allows(traits[column]!, order);
  });
}

/** The type that a column has, or would have but for its strays. */
export function typeOfValues(reading: Reading, column: number): ScalarType {
  const all = columnTraits(reading, column);
  const isMixed = hasConflict(reading, column) || reading.columns[column]!.currencies.length > 1;
  if (!isUndecided(all) || !(all & KINDS_OF_VALUE) || isMixed) return 'text';
  if (all & Trait.Boolean) return 'boolean';
  if (all & Trait.Date) return all & Trait.Time ? 'timestamp' : 'date';
  const hasFraction = reading.sources.some(({ traits, spellings }) => {
    const isPoint = spellings[column]!.decimal === '.';
    const fraction = isPoint ? Trait.FractionIfPoint : Trait.FractionIfComma;
    return (
      traits[column]! &
      (Trait.Fraction | fraction | (spellings[column]!.orComma ? Trait.NotPoint : 0))
    );
  });
  if (hasFraction) return 'number';
  return all & Trait.Huge ? 'text' : 'integer';
}

function detectedType(reading: Reading, column: number): ScalarType {
  const traits = columnTraits(reading, column);
  // The first release took a lone `?` for a stray word.
  if (traits & Trait.QuestionMark && isFirstRules(reading.options)) return 'text';
  if (traits & Trait.Number && marksOf(reading, column, 'isAddress')) return 'text';
  const isText =
    traits & Trait.Stray || (traits & Trait.Number && marksOf(reading, column, 'isStoredAsText'));
  return isText ? 'text' : typeOfValues(reading, column);
}

/** The reading with the spellings and types that its evidence calls for. */
export function withTypes(reading: Reading): Reading {
  const table = testimony(reading.sources);
  const given = reading.fields.map(({ name }) => ({
    decimal: markOf(givenSpelling(reading.options, 'decimal', name)) as Spelling['decimal'],
    order: givenSpelling(reading.options, 'dates', name) as DateOrder,
  }));
  const sources = reading.sources.map((source) => {
    const file = testimony([source]);
    const spellings = source.traits.map((own, column) => {
      const isMoney = reading.columns[column]!.currencies.length > 0;
      const hasNumberCells = source.marks?.[source.fieldOf[column]!]?.hasNumberCells;
      const fixed = { ...given[column], ...(hasNumberCells && NUMBER_CELLS) };
      return chooseSpelling(source, [own, file, table], isMoney, fixed);
    });
    return { ...source, spellings };
  });
  const spelled = { ...reading, sources };
  const fields = reading.fields.map(({ name }, column) => {
    return { name, type: givenType(reading.options, name) ?? detectedType(spelled, column) };
  });
  return { ...spelled, fields };
}
