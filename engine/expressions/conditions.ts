// A condition as a narrowing of rows. Comparisons of one column with constants become a range, which a
// packed column tests as it lies, or rules out by its zone map.
import type { BooleanColumn, Integer } from '../columns/batch.ts';
import type { Range } from '../columns/deferred.ts';
import type { Rows } from '../columns/rows.ts';
import { isStoredAsNumbers } from '../columns/storage.ts';
import { compileEvaluator, type ExpressionContext } from './compile.ts';
import { isRelabelling } from './conversions.ts';
import { canFail } from './index.ts';
import { termsOf, visitExpression, type Expression } from './tree.ts';

/** Some terms of an AND. Together they may come to a range of one column. */
interface Test {
  terms: Expression[];
  ranged?: { column: number; range: Range };
}

const MIRRORED: Record<string, string> = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** The column that an expression gives as it is stored. */
export function storedColumn(operand: Expression): number | undefined {
  if (operand.kind === 'column') return operand.index;
  const isSame =
    operand.kind === 'cast' && isRelabelling(operand.operand.type, operand.type, operand.safe);
  return isSame ? storedColumn(operand.operand) : undefined;
}

function rangeOf(term: Expression): Test['ranged'] {
  if (term.kind !== 'call' || !(term.name in MIRRORED)) return undefined;
  const isMirrored = term.args[0]!.kind === 'literal';
  const [operand, constant] = (isMirrored ? term.args.toReversed() : term.args) as [
    Expression,
    Expression,
  ];
  const column = storedColumn(operand);
  if (column === undefined || constant.kind !== 'literal' || !isStoredAsNumbers(constant.type))
    return undefined;
  if (constant.value === null || Number.isNaN(constant.value)) return undefined;
  const name = isMirrored ? MIRRORED[term.name]! : term.name;
  const limit = { value: constant.value as Integer, isOpen: !name.endsWith('=') };
  return {
    column,
    range: { ...(name[0] !== '<' && { low: limit }), ...(name[0] !== '>' && { high: limit }) },
  };
}

/** A rough rank of what a test costs for each row. */
function costOf({ terms, ranged }: Test): number {
  if (ranged) return 0;
  let cost = 1;
  visitExpression(terms[0]!, (part) => {
    if (part.kind === 'call' && part.args[0]?.type === 'text')
      cost += /^([=<>]+|in|is(not)?null)$/.test(part.name) ? 1 : 8;
  });
  return cost;
}

/** The cheap tests first. A term that can fail may rely on those before it, so it overtakes none. */
function testsOf(condition: Expression): Test[] {
  const tests: Test[] = [];
  for (const term of termsOf('and', condition)) {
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

/** Gives a function that keeps the rows where the condition is true. Each test narrows them for the next. */
export function compileCondition(
  condition: Expression,
  context?: ExpressionContext,
): (rows: Rows) => Rows {
  const narrowings = testsOf(condition).map(({ terms, ranged }) => {
    const evaluators = terms.map((term) => compileEvaluator(term, context));
    return (given: Rows) =>
      (ranged && given.within(ranged.column, ranged.range)) ??
      evaluators.reduce(
        (rows, test) =>
          rows.length > 0 ? rows.only(rows.where(test(rows) as BooleanColumn)) : rows,
        given,
      );
  });
  return (all) => narrowings.reduce((rows, narrow) => (rows.length > 0 ? narrow(rows) : rows), all);
}
