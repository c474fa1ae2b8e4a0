// A condition as a narrowing of rows. Comparisons of one column with constants become a range, which a
// packed column tests as it lies, or rules out by its zone map. Any other test of one column runs on
// the values of its range, if those are few.
import { columnLength, type BooleanColumn, type Integer } from '../columns/batch.ts';
import { daysFromCivil, MICROS_PER_DAY } from '../columns/calendar.ts';
import { isTimestamp } from '../model/sql-type.ts';
import type { Limit, Range, ValueTest } from '../columns/deferred.ts';
import { Rows, selectAll } from '../columns/rows.ts';
import { isStoredAsNumbers } from '../columns/storage.ts';
import { canFail } from './can-fail.ts';
import { compileEvaluator, type ExpressionContext } from './compile.ts';
import { isRelabelling } from './conversions.ts';
import type { Evaluator } from './entry.ts';
import { isQuick } from './quick.ts';
import { columnsUsed, termsOf, visitExpression, type Expression } from './tree.ts';

/** Some terms of an AND. Together they may come to a range of one column. */
interface Test {
  terms: Expression[];
  ranged?: { column: number; range: Range };
}

/** No date lies so far off. */
const MOST_YEARS = 10_000_000;

const MIRRORED: Record<string, string> = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** The column that an expression gives as it is stored. */
export function storedColumn(operand: Expression): number | undefined {
  if (operand.kind === 'column') return operand.index;
  const isSame =
    operand.kind === 'cast' && isRelabelling(operand.operand.type, operand.type, operand.safe);
  return isSame ? storedColumn(operand.operand) : undefined;
}

/** For an operand that rounds another down to whole periods: that other, and where each period starts in it. */
function periodsOf(operand: Expression) {
  if (operand.kind === 'cast' && operand.type === 'date' && isTimestamp(operand.operand.type))
    return {
      inner: operand.operand,
      startOf: (day: Integer) => BigInt(day) * BigInt(MICROS_PER_DAY),
    };
  if (operand.kind !== 'call' || operand.name !== 'year') return undefined;
  const startOf = (year: Integer) =>
    daysFromCivil(Math.max(-MOST_YEARS, Math.min(Number(year), MOST_YEARS)), 1, 1);
  return { inner: operand.args[0]!, startOf };
}

/** The range of a stored column that puts `operand` within `range`. */
function rangeUnder(operand: Expression, range: Range): Test['ranged'] {
  const column = storedColumn(operand);
  if (column !== undefined) return { column, range };
  if (operand.kind === 'cast' && isRelabelling(operand.operand.type, operand.type, operand.safe))
    return rangeUnder(operand.operand, range);
  const periods = periodsOf(operand);
  if (!periods) return undefined;
  const { low, high } = range;
  const start = ({ value }: Limit, isNext: boolean) =>
    periods.startOf(BigInt(value) + BigInt(isNext));
  return rangeUnder(periods.inner, {
    ...(low && { low: { value: start(low, low.isOpen), isOpen: false } }),
    ...(high && { high: { value: start(high, !high.isOpen), isOpen: true } }),
  });
}

export function rangeOf(term: Expression): Test['ranged'] {
  if (term.kind !== 'call' || !(term.name in MIRRORED)) return undefined;
  const isMirrored = term.args[0]!.kind === 'literal';
  const [operand, constant] = (isMirrored ? term.args.toReversed() : term.args) as [
    Expression,
    Expression,
  ];
  if (constant.kind !== 'literal' || !isStoredAsNumbers(constant.type)) return undefined;
  if (constant.value === null || Number.isNaN(constant.value)) return undefined;
  const name = isMirrored ? MIRRORED[term.name]! : term.name;
  const limit = { value: constant.value as Integer, isOpen: !name.endsWith('=') };
  const range = { ...(name[0] !== '<' && { low: limit }), ...(name[0] !== '>' && { high: limit }) };
  return rangeUnder(operand, range);
}

/** A rough rank of what a test costs for each row. */
function costOf({ terms: [term], ranged }: Test): number {
  if (ranged) return 0;
  const isByValue = soleColumn(term!) !== undefined;
  let cost = 1;
  visitExpression(term!, (part) => {
    if (part.kind !== 'call') return;
    const searches = part.args[0]?.type === 'text' && !/^([=<>]+|in|is(not)?null)$/.test(part.name);
    cost += searches ? 8 : isByValue ? 0 : 1;
  });
  return cost;
}

/** The only column of a quick term. */
function soleColumn(term: Expression): number | undefined {
  const [column, ...others] = new Set(columnsUsed(term));
  return others.length === 0 && isQuick(term) ? column : undefined;
}

/** For a condition that reads only the column at `index`. */
export function valueTest(evaluate: Evaluator, index: number): ValueTest {
  return (values, scratch) => {
    const columns = Object.assign([], { [index]: values });
    const all = new Rows(selectAll({ length: columnLength(values), columns }), scratch);
    return evaluate(all) as BooleanColumn;
  };
}

function compileTerm(term: Expression, context?: ExpressionContext): (rows: Rows) => Rows {
  const evaluate = compileEvaluator(term, context);
  const byRow = (rows: Rows) => rows.only(rows.where(evaluate(rows) as BooleanColumn));
  const index = soleColumn(term);
  if (index === undefined) return byRow;
  let seesMissing = false as boolean;
  visitExpression(
    term,
    (part) =>
      (seesMissing ||=
        part.kind === 'case' || (part.kind === 'call' && /null|<=>/.test(part.name))),
  );
  const test = valueTest(evaluate, index);
  return (rows) => {
    const quickly =
      seesMissing && rows.mayMiss(index)
        ? undefined
        : rows.narrowedBy(index, (column, some, scratch) => column.meeting?.(test, some, scratch));
    return quickly ?? byRow(rows);
  };
}

const inTurn = (narrowings: ((rows: Rows) => Rows)[]) => (all: Rows) =>
  narrowings.reduce((rows, narrow) => (rows.length > 0 ? narrow(rows) : rows), all);

/** The cheap tests first. A term that can fail may rely on those before it, so it overtakes none. */
function testsOf(terms: readonly Expression[]): Test[] {
  const tests: Test[] = [];
  for (const term of terms) {
    const test = { terms: [term], ranged: rangeOf(term) };
    const { column, range } = test.ranged ?? {};
    const other = tests.find(
      ({ ranged }) =>
        range &&
        ranged?.column === column &&
        Object.keys(range).every((end) => !(end in ranged!.range)),
    );
    if (other) {
      other.terms.push(term);
      Object.assign(other.ranged!.range, range);
      continue;
    }
    const at = canFail(term) ? -1 : tests.findIndex((earlier) => costOf(earlier) > costOf(test));
    tests.splice(at < 0 ? tests.length : at, 0, test);
  }
  return tests;
}

/** The ranges of stored columns that rows have to be in, to meet all of the terms. */
export function rangesOf(terms: readonly Expression[]): NonNullable<Test['ranged']>[] {
  return testsOf(terms.filter(rangeOf)).map(({ ranged }) => ranged!);
}

/** Whether no row that lacks a value in the column meets the condition. */
export function needsValue(condition: Expression, column: number): boolean {
  return termsOf('and', condition).some(
    (term) =>
      term.kind === 'call' &&
      /^([<>=]|[<>]=|<>|like|isnotnull)$/.test(term.name) &&
      storedColumn(term.args[0]!) === column,
  );
}

/** Gives a function that keeps the rows where the condition is true. Each test narrows them for the next. */
export function compileCondition(
  condition: Expression,
  context?: ExpressionContext,
): (rows: Rows) => Rows {
  const tests = testsOf(termsOf('and', condition));
  const narrowings = tests.map(({ terms, ranged }) => {
    const byTerms = inTurn(terms.map((term) => compileTerm(term, context)));
    return (rows: Rows) => (ranged && rows.within(ranged.column, ranged.range)) ?? byTerms(rows);
  });
  const firstOther = tests.findIndex(({ terms, ranged }) => !ranged || terms.some(canFail));
  const ranges = tests
    .slice(0, firstOther < 0 ? undefined : firstOther)
    .map(({ ranged }) => ranged!);
  if (ranges.length < 2) return inTurn(narrowings);
  // The range whose zone maps spare the most rows goes first.
  return (rows) => {
    const sizes = ranges.map(({ column, range }) => rows.mostWithin(column, range));
    const best = sizes.indexOf(Math.min(...sizes));
    return inTurn([narrowings[best]!, ...narrowings.toSpliced(best, 1)])(rows);
  };
}
