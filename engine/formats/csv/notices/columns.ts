import type { ScalarType } from '../../../model/data-type.ts';
import type { Notice } from '../../../model/notice.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import { Trait } from '../kernel/shared.as.ts';
import { givenSpelling, givenType, missingRule } from '../options.ts';
import type { ColumnState, DateOrder, Reading, Source } from '../reading.ts';
import { CENTURY_PIVOT } from '../values/dates.ts';
import { isUndecided, MOST_EXAMPLES } from '../values/evidence.ts';
import {
  allows,
  clockOf,
  columnTraits,
  hasConflict,
  hasOpenDecimal,
  hasOpenOrder,
  marksOf,
  provedDecimal,
  provedOrder,
  testimony,
  typeOfValues,
} from '../values/typing.ts';
import { UNIT } from '../values/units.ts';
import { counted, excerpt, listed, withRemedy } from './wording.ts';

interface Facts extends ColumnState {
  reading: Reading;
  column: number;
  name: string;
  type: ScalarType;
  traits: number;
  options: ReadOptions;
  /** It is text because of what it holds, not because the user said so. */
  fellToText: boolean;
}

type Rule = (facts: Facts) => Notice | false | undefined;

const FEW_STRAYS = 3;
const isDated = (type: ScalarType) => type === 'date' || type === 'timestamp';
const isNumeric = (type: ScalarType) => type === 'integer' || type === 'number';

/** The order of the first file in which a column's date order had to be assumed. */
function assumedOrder({ reading: { sources }, column }: Facts): DateOrder | undefined {
  const source = sources.find(
    (one) => hasOpenOrder(one.traits[column]!) && !provedOrder(testimony([one])),
  );
  return source && !provedOrder(testimony(sources)) ? source.spellings[column]!.order : undefined;
}

const strays: Rule = (facts) => {
  const { name, strays, values, strayExamples, options } = facts;
  const isFew = strays > 0 && strays <= values && strays <= Math.max(FEW_STRAYS, values / 5);
  const type = facts.fellToText && isFew ? typeOfValues(facts.reading, facts.column) : 'text';
  if (type === 'text') return undefined;
  const isComplete =
    strayExamples.length < MOST_EXAMPLES && strayExamples.every((text) => text.length < 60);
  const words = [...missingRule(options, name).words, ...strayExamples];
  const kind = isNumeric(type) ? 'number' : type;
  const fact = `${name} is read as text because of ${counted(strays, 'stray value')} among ${counted(values, kind)}: ${strayExamples.map(excerpt).join(', ')}.`;
  return withRemedy('stray-values', fact, 'treat them as missing', {
    [`missing.${name}`]: isComplete ? JSON.stringify(words) : '*',
  });
};

const mixture: Rule = ({
  reading,
  column,
  name,
  traits,
  currencies,
  fellToText,
  strays,
  values,
}) => {
  if (!fellToText || !isUndecided(traits) || strays > values) return undefined;
  if (currencies.length > 1) {
    const fact = `${name} is read as text because it mixes currencies: ${listed(currencies)}.`;
    return withRemedy('mixed-currencies', fact, 'read the amounts alone', {
      [`type.${name}`]: 'number',
    });
  }
  if (!hasConflict(reading, column)) return undefined;
  const [what, key] =
    traits & Trait.Date
      ? (['day and month order', 'dates'] as const)
      : (['decimal mark', 'decimal'] as const);
  const given = givenSpelling(reading.options, key, name);
  const which = given ? `the chosen ${what}, ${given}` : `any one ${what}`;
  return {
    code: 'mixed-spellings',
    message: `${name} is read as text because its values do not all fit ${which}.`,
  };
};

const storedAsText: Rule = ({ reading, column, name, fellToText, traits }) => {
  const type = fellToText && !(traits & Trait.Stray) ? typeOfValues(reading, column) : 'text';
  const fact = `${name} is read as text, with its spelling kept, because the workbook stores numbers in it as text.`;
  return (
    isNumeric(type) &&
    !!marksOf(reading, column, 'isStoredAsText') &&
    withRemedy('stored-as-text', fact, 'read them as numbers', { [`type.${name}`]: type })
  );
};

const clocks: Rule = ({ reading, column, name }) =>
  !!clockOf(reading, column) &&
  withRemedy(
    'times-padded',
    `The times in ${name} are text. So that they sort by the clock, they were given leading zeros and 24 hours, as in 09:05 and 13:15.`,
    'keep them as written',
    { [`type.${name}`]: 'text' },
  );

const units: Rule = ({ name, fellToText, values, strayExamples }) => {
  const unitOf = (text: string) => /^-?[\d.,]+ ?([^\d\s([].*)$/.exec(text)?.[1] ?? '';
  const [first] = strayExamples;
  if (!fellToText || values > 0 || first === undefined) return undefined;
  if (!strayExamples.every((text) => UNIT.test(unitOf(text)))) return undefined;
  const message = `${name} is read as text because its numbers carry a unit, as in ${excerpt(first)}.`;
  return { code: 'units-in-values', message };
};

const dateOrder: Rule = (facts) => {
  const assumed =
    isDated(facts.type) &&
    !givenSpelling(facts.options, 'dates', facts.name) &&
    assumedOrder(facts);
  if (!assumed) return undefined;
  const [chosen, other] = assumed === 'dmy' ? ['day', 'month'] : ['month', 'day'];
  const fact = `The dates in ${facts.name} are ambiguous: none shows whether the day or the month comes first. They were read ${chosen} first.`;
  return withRemedy('date-order-assumed', fact, `read them ${other} first`, {
    dates: other === 'day' ? 'dmy' : 'mdy',
  });
};

const shortYears: Rule = ({ name, type, traits, options }) => {
  if (!isDated(type) || !(traits & Trait.ShortYear)) return undefined;
  const fact = `Two-digit years in ${name} were read as ${1900 + CENTURY_PIVOT} to ${1999 + CENTURY_PIVOT}.`;
  const isYearLast = allows(traits, 'dmy') || allows(traits, 'mdy');
  const couldLead =
    !givenSpelling(options, 'dates', name) &&
    isYearLast &&
    allows(traits, 'ymd') &&
    traits & (Trait.EitherOrder | Trait.NotDmy | Trait.NotMdy);
  if (!couldLead) return { code: 'two-digit-years', message: fact };
  return withRemedy(
    'two-digit-years',
    `${fact} The year was taken to come last.`,
    'read the year first',
    { dates: 'ymd' },
  );
};

const offsets: Rule = ({ name, type, traits }) =>
  isDated(type) &&
  !!(traits & Trait.Offset) && {
    code: 'offsets-applied',
    message: `Times in ${name} that carry an offset were converted to UTC.`,
  };

/** Whether a file's numbers in a column can be read both ways, and custom leaves a real doubt. */
function isDecimalInDoubt(source: Source, column: number, table: number): boolean {
  const traits = source.traits[column]!;
  if (!hasOpenDecimal(traits) || source.marks?.[source.fieldOf[column]!]?.hasNumberCells)
    return false;
  const { decimal } = source.spellings[column]!;
  const hasComma = !!(traits & Trait.FractionIfComma);
  const isThousands = hasComma === (decimal === '.');
  // Other columns can show that a mark is decimal, but not that it never is.
  if (!isThousands && (provedDecimal(testimony([source])) ?? provedDecimal(table))) return false;
  const { delimiter } = source.dialect;
  return decimal === ',' || (delimiter !== ',' && (delimiter === ';' || hasComma));
}

const decimalMark: Rule = ({ reading, column, name, type, traits, options }) => {
  if (!isNumeric(type) || !hasOpenDecimal(traits) || givenSpelling(options, 'decimal', name))
    return undefined;
  const table = testimony(reading.sources);
  const source = reading.sources.find((one) => isDecimalInDoubt(one, column, table));
  if (!source) return undefined;
  const { decimal } = source.spellings[column]!;
  const example = source.traits[column]! & Trait.FractionIfComma ? '1,234' : '1.234';
  const [chosen, other] = decimal === ',' ? ['comma', 'point'] : ['point', 'comma'];
  const fact = `Numbers like ${example} in ${name} are ambiguous: the mark could be decimal or separate thousands. They were read with a decimal ${chosen}, as ${example.includes(decimal) ? 'a little over one' : 'over a thousand'}.`;
  return withRemedy('decimal-assumed', fact, `read a decimal ${other}`, {
    [`decimal.${name}`]: other,
  });
};

const percentages: Rule = ({ name, type, traits }) =>
  isNumeric(type) &&
  !!(traits & Trait.Percent) && {
    code: 'percentages',
    message: `Percentages in ${name} were read as fractions: 25% is 0.25.`,
  };

const debits: Rule = ({ name, type, traits }) =>
  isNumeric(type) &&
  !!(traits & Trait.Debit) && {
    code: 'debits',
    message: `Amounts in ${name} that are marked DR were read as negative.`,
  };

const missingWords: Rule = ({ name, type, missingWords }) =>
  type !== 'text' &&
  missingWords > 0 &&
  withRemedy(
    'missing-words',
    `Read ${counted(missingWords, 'placeholder')} in ${name}, such as NA, NaN, null, ? or -, as missing.`,
    'keep the column as text',
    { [`type.${name}`]: 'text' },
  );

const padding: Rule = ({ name, type, traits, options }) =>
  type === 'text' &&
  !!(traits & Trait.Padded) &&
  !options.trim &&
  options.format !== 'lines' &&
  withRemedy(
    'padded-text',
    `Some values in ${name} start or end with spaces, so they differ from the same text without.`,
    'trim unquoted values',
    { trim: 'true' },
  );

const RULES = [
  strays,
  mixture,
  storedAsText,
  clocks,
  units,
  dateOrder,
  shortYears,
  offsets,
  decimalMark,
  percentages,
  debits,
  missingWords,
  padding,
];

export function columnNotices(reading: Reading, column: number): Notice[] {
  const { options } = reading;
  const { name, type } = reading.fields[column]!;
  const facts: Facts = {
    ...reading.columns[column]!,
    reading,
    column,
    name,
    type,
    traits: columnTraits(reading, column),
    options,
    fellToText: type === 'text' && !givenType(options, name),
  };
  const fromLayout = [
    ...new Map(
      reading.sources
        .flatMap((source) => source.notices.filter((notice) => notice.column === name))
        .map((notice) => [notice.code, notice]),
    ).values(),
  ];
  const found = RULES.flatMap((rule) => rule(facts) || []);
  return [...fromLayout, ...found.map((notice) => ({ ...notice, column: name }))];
}
