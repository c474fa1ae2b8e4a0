import type { Value } from '../../columns/batch.ts';
import { columnOf } from '../../columns/values.ts';
import type { Call, Compiler, Evaluator, FunctionEntry } from '../entry.ts';
import { compareValues, comparison, nullSafeEqual } from '../kernels/comparison.ts';
import { membership } from '../kernels/membership.ts';
import { rowwiseWithNulls } from '../kernels/rowwise.ts';
import { infix } from '../spark-forms.ts';
import { same, takesAlike } from '../type-rules.ts';

const operator = (name: string) => ({
  name,
  signature: `a ${name} b`,
  types: takesAlike(2, 2, 'boolean'),
  spark: infix(name),
});

/** Literals go into a set; anything else is compared one by one. */
function compileIn({ args }: Call, compile: Compiler): Evaluator {
  const [operand, ...members] = args;
  const literals = members.flatMap((member) => (member.kind === 'literal' ? [member.value] : []));
  if (literals.length < members.length) {
    const call = (name: string, args: Call['args']): Call => ({
      kind: 'call',
      type: 'boolean',
      name,
      args,
    });
    const tests = members.map((member) => call('=', [operand!, member]));
    return compile(call('or', tests));
  }
  const isMember = membership(columnOf(operand!.type, literals));
  const evaluate = compile(operand!);
  return (rows) => isMember(evaluate(rows), rows.scratch);
}

/** The greatest (1) or least (-1) of the values that are not missing. */
export function extreme(values: readonly Value[], sign: 1 | -1): Value {
  let best: Value = null;
  for (const value of values) {
    if (value !== null && (best === null || compareValues(value, best) * sign > 0)) best = value;
  }
  return best;
}

export const COMPARISONS: FunctionEntry[] = [
  {
    ...operator('='),
    aliases: ['=='],
    help: 'Equal. NaN equals itself, and a comparison with NULL gives NULL.',
    local: comparison('equal'),
    examples: [
      ['1 = 1.0', true],
      ["DATE '2024-03-27' = '2024-03-27'", true],
      ["CAST('NaN' AS DOUBLE) = CAST('NaN' AS DOUBLE)", true],
      ['9007199254740993 = 9007199254740992', false],
      ['array(1, 2) = array(1, 2)', true],
      ['NULL = NULL', null],
    ],
  },
  {
    ...operator('<>'),
    aliases: ['!='],
    help: 'Not equal.',
    local: comparison('equal', { flip: true }),
    examples: [["'a' <> 'A'", true]],
  },
  {
    ...operator('<'),
    help: 'Less. Text is ordered by code point, and NaN is above every other number.',
    local: comparison('less'),
    examples: [
      ["'Z' < 'a'", true],
      ["'～' < '😀'", true],
      ["CAST('Infinity' AS DOUBLE) < CAST('NaN' AS DOUBLE)", true],
      ['false < true', true],
    ],
  },
  {
    ...operator('<='),
    help: 'Less or equal.',
    local: comparison('less', { swap: true, flip: true }),
    examples: [
      ['2 <= 2', true],
      ["CAST('NaN' AS DOUBLE) <= 1", false],
    ],
  },
  {
    ...operator('>'),
    help: 'Greater.',
    local: comparison('less', { swap: true }),
    examples: [["TIMESTAMP '2024-03-27 00:00:01' > DATE '2024-03-27'", true]],
  },
  {
    ...operator('>='),
    help: 'Greater or equal.',
    local: comparison('less', { flip: true }),
    examples: [["'ab' >= 'abc'", false]],
  },
  {
    ...operator('<=>'),
    aliases: ['equal_null'],
    help: 'Equal, where NULL equals NULL and nothing else.',
    local: nullSafeEqual,
    examples: [
      ['NULL <=> NULL', true],
      ['0 <=> NULL', false],
    ],
  },
  {
    name: 'in',
    signature: 'a IN (b, …)',
    help: 'Whether a equals one of the values; NULL if it does not and one of them is NULL.',
    types: takesAlike(2, Infinity, 'boolean'),
    lazy: compileIn,
    spark: ([operand, ...members]) => `(${operand} IN (${members.join(', ')}))`,
    examples: [
      ["'b' IN ('a', 'b')", true],
      ['3 IN (1, NULL)', null],
      ['3 IN (1, 1 + 2)', true],
    ],
  },
  {
    name: 'greatest',
    signature: 'greatest(a, b, …)',
    help: 'The largest value that is not NULL.',
    types: takesAlike(2, Infinity, same),
    local: rowwiseWithNulls((...values: Value[]) => extreme(values, 1)),
    examples: [['greatest(1, NULL, 2.5)', 2.5]],
  },
  {
    name: 'least',
    signature: 'least(a, b, …)',
    help: 'The smallest value that is not NULL.',
    types: takesAlike(2, Infinity, same),
    local: rowwiseWithNulls((...values: Value[]) => extreme(values, -1)),
    examples: [["least('pear', 'apple')", 'apple']],
  },
];
