import type { BooleanColumn } from '../../columns/batch.ts';
import { valueAt } from '../../columns/values.ts';
import { callAmong } from '../apply-entry.ts';
import { compileCoalesce, connective } from '../branches.ts';
import { castTo, commonType, isUntypedNull } from '../coercion.ts';
import type { FunctionEntry, TypeRule } from '../entry.ts';
import { fail } from '../failure.ts';
import { flipped } from '../kernels/column-parts.ts';
import { rowwiseWithNulls } from '../kernels/rowwise.ts';
import { infix } from '../spark-forms.ts';
import { literal, type Expression } from '../tree.ts';
import { same, takes, takesAlike } from '../type-rules.ts';

function conditions(least: number, most: number): TypeRule {
  return (args) =>
    args.length >= least &&
    args.length <= most &&
    args.every((argument) => argument.type === 'boolean' || isUntypedNull(argument))
      ? { args: args.map((argument) => castTo(argument, 'boolean')), type: 'boolean' }
      : undefined;
}

/** A first argument that `test` accepts, then two of a common type. */
function choosing(test: TypeRule): TypeRule {
  return (args) => {
    const first = test(args.slice(0, 1));
    const choices = takesAlike(2, 2, same)(args.slice(1));
    return first && choices && { args: [...first.args, ...choices.args], type: choices.type };
  };
}

function choice(when: Expression, then: Expression, otherwise: Expression): Expression {
  return { kind: 'case', type: then.type, branches: [{ when, then }], otherwise };
}

function test(name: string, ...args: Expression[]): Expression {
  return { kind: 'call', type: 'boolean', name, args };
}

export const CONDITIONS: FunctionEntry[] = [
  {
    name: 'and',
    signature: 'condition AND condition',
    help: 'True if both are. The right side is not evaluated where the left is false.',
    types: conditions(2, Infinity),
    lazy: connective(0),
    spark: infix('AND'),
    examples: [
      ['true AND NULL', null],
      ['NULL AND false', false],
    ],
  },
  {
    name: 'or',
    signature: 'condition OR condition',
    help: 'True if either is. The right side is not evaluated where the left is true.',
    types: conditions(2, Infinity),
    lazy: connective(1),
    spark: infix('OR'),
    examples: [
      ['NULL OR true', true],
      ['NULL OR false', null],
    ],
  },
  {
    name: 'not',
    signature: 'NOT condition',
    help: 'The opposite; NULL stays NULL.',
    types: conditions(1, 1),
    local: () => (args, _, scratch) => {
      const { values, nulls } = args[0] as BooleanColumn;
      return { kind: 'boolean', values: flipped(values, scratch), nulls };
    },
    spark: ([condition]) => `(NOT ${condition})`,
    examples: [
      ['NOT 1 > 2', true],
      ['NOT NULL', null],
    ],
  },
  {
    name: 'isnull',
    signature: 'a IS NULL',
    help: 'Whether a value is missing.',
    types: takes(['any'], 'boolean'),
    local: () => (args, length) => {
      return { kind: 'boolean', values: args[0]!.nulls ?? new Uint8Array(length), nulls: null };
    },
    spark: ([value]) => `(${value} IS NULL)`,
    examples: [["'' IS NULL", false]],
  },
  {
    name: 'isnotnull',
    signature: 'a IS NOT NULL',
    help: 'Whether a value is present.',
    types: takes(['any'], 'boolean'),
    local: () => (args, length, scratch) => {
      const values = flipped(args[0]!.nulls ?? new Uint8Array(length), scratch);
      return { kind: 'boolean', values, nulls: null };
    },
    spark: ([value]) => `(${value} IS NOT NULL)`,
    examples: [['NULL IS NOT NULL', false]],
  },
  {
    name: 'coalesce',
    aliases: ['nvl', 'ifnull'],
    signature: 'coalesce(a, b, …)',
    help: 'The first value that is not NULL. Those after it are not evaluated.',
    types: takesAlike(1, Infinity, same),
    lazy: compileCoalesce,
    examples: [
      ['coalesce(NULL, 2, 3.5)', 2],
      ["nvl(NULL, 'none')", 'none'],
    ],
  },
  {
    name: 'if',
    aliases: ['iff'],
    signature: 'if(condition, a, b)',
    help: 'a where the condition is true, and otherwise b.',
    types: choosing(conditions(1, 1)),
    rewrite: ({ args: [condition, a, b] }) => choice(condition!, a!, b!),
    examples: [
      ["if(1 < 2, 'yes', 'no')", 'yes'],
      ['if(NULL, 1, 2)', 2],
    ],
  },
  {
    name: 'nvl2',
    signature: 'nvl2(value, a, b)',
    help: 'a where the value is present, and otherwise b.',
    types: choosing(takes(['any'], same)),
    rewrite: ({ args: [value, a, b] }) => choice(test('isnotnull', value!), a!, b!),
    examples: [["nvl2(NULL, 'known', 'unknown')", 'unknown']],
  },
  {
    name: 'nullif',
    signature: 'nullif(a, b)',
    help: 'NULL where a equals b, and otherwise a.',
    types: (args) =>
      args.length === 2 && commonType(args) ? { args, type: args[0]!.type } : undefined,
    rewrite: ({ args, type }) =>
      choice(test('=', ...takesAlike(2, 2, same)(args)!.args), literal(null, type), args[0]!),
    examples: [
      ["nullif('n/a', 'n/a')", null],
      ['nullif(1, 0.5)', 1],
    ],
  },
  {
    name: 'nullifzero',
    signature: 'nullifzero(x)',
    help: 'NULL where x is 0, and otherwise x.',
    types: takes(['any'], same),
    rewrite: ({ args }) => callAmong(CONDITIONS, 'nullif', [...args, literal(0, 'int32')]),
    examples: [['nullifzero(0.0)', null]],
  },
  {
    name: 'zeroifnull',
    signature: 'zeroifnull(x)',
    help: '0 where x is NULL, and otherwise x.',
    types: takes(['any'], same),
    rewrite: ({ args }) => callAmong(CONDITIONS, 'coalesce', [...args, literal(0, 'int32')]),
    examples: [['zeroifnull(NULL)', 0]],
  },
  {
    name: 'assert_true',
    signature: 'assert_true(condition[, message])',
    help: 'NULL where the condition is true; any other row fails the run.',
    types: takes(['boolean', 'text?'], 'void'),
    fails: true,
    local: rowwiseWithNulls((holds: boolean | null, message?: string) =>
      holds ? null : fail(message ?? 'The condition of assert_true is not true.'),
    ),
    examples: [
      ['assert_true(1 < 2)', null],
      ["assert_true(NULL, 'No price.')", { error: 'No price.' }],
    ],
  },
  {
    name: 'raise_error',
    signature: 'raise_error(message)',
    help: 'Fails the run with this message, if a row gets this far.',
    types: takes(['text'], 'void'),
    fails: true,
    local: () => (args) => fail(String(valueAt(args[0]!, 0))),
    examples: [
      ["if(1 < 2, 'fine', raise_error('never'))", 'fine'],
      ["raise_error('No such region.')", { error: 'No such region.' }],
    ],
  },
  {
    name: 'isnan',
    signature: 'isnan(number)',
    help: 'Whether a number is NaN; false for NULL.',
    types: takes(['number'], 'boolean'),
    local: rowwiseWithNulls(Number.isNaN),
    examples: [
      ['isnan(sqrt(-1))', true],
      ['isnan(NULL)', false],
    ],
  },
  {
    name: 'nanvl',
    signature: 'nanvl(a, b)',
    help: 'b where a is NaN, and otherwise a.',
    types: (args) =>
      takesAlike(2, 2, (type) => (type === 'float32' ? type : undefined))(args) ??
      takes(['number', 'number'], 'number')(args),
    rewrite: ({ args: [a, b] }) => choice(test('isnan', a!), b!, a!),
    examples: [['nanvl(sqrt(-1), 0)', 0]],
  },
];
