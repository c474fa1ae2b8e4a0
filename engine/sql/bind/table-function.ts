// Functions in FROM: `range`, and the generators.
import { castTo } from '../../expressions/index.ts';
import { newField } from '../../plan/logical/columns.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { suggest } from '../near-miss.ts';
import { pointingAt, refuse, refuseFeature } from '../refusal.ts';
import type { FromItemOf, TermOf } from '../syntax.ts';
import { fixedValue } from './coercion.ts';
import type { Place, QueryContext } from './context.ts';
import { bindExpression } from './expression.ts';
import { bindGenerator, generate, GENERATORS, isGenerator } from './generators.ts';
import { computed, ONE_ROW, relationOf, type BoundRelation } from './scope.ts';

const MOST_PARTITIONS = 256;

function bindRange({ args, named, span }: TermOf<'call'>, place: Place): LogicalPlan {
  if (named) refuse('range takes its arguments in order, without names.', span);
  const numbers = args.map((arg) => {
    const whole = pointingAt(arg.span, () => castTo(bindExpression(arg, place), 'integer'));
    const value = fixedValue(whole, 'An argument of range', arg.span);
    return BigInt((value as number | null) ?? refuse('range does not take NULL.', arg.span));
  });
  const [start, end, step = 1n, stated = 0n] = numbers.length === 1 ? [0n, ...numbers] : numbers;
  if (start === undefined || end === undefined || step === 0n || numbers.length > 4) {
    refuse('Write range(end) or range(start, end[, step]), with a step that is not 0.', span);
  }
  const count = Math.max(0, Number((end - start + step - (step > 0n ? 1n : -1n)) / step));
  if (!Number.isSafeInteger(count)) refuse('This range has too many rows to count.', span);
  const fields = [newField({ name: 'id', type: 'integer' })];
  const partitions = stated > 0n && { partitions: Math.min(Number(stated), MOST_PARTITIONS) };
  return { kind: 'range', start, step, count, fields, ...partitions };
}

function requireGenerator(call: TermOf<'call'>, ...others: string[]): void {
  if (isGenerator(call)) return;
  const { text, span } = call.name;
  if (text === 'identifier') refuseFeature('IDENTIFIER(…)', span, 'Write the name itself.');
  const advice = suggest(text, [...others, ...Object.keys(GENERATORS)], 'functions that give rows');
  refuse(`There is no table function ${text}. ${advice}`, span);
}

export function bindTableFunction(call: TermOf<'call'>, context: QueryContext): BoundRelation {
  const place = { context, scope: [], clause: 'FROM' };
  if (call.name.text === 'range') return relationOf(bindRange(call, place));
  requireGenerator(call, 'range');
  const generator = bindGenerator(call, place);
  return computed(generate(ONE_ROW.plan, generator), generator.columns);
}

export function bindLateralView(
  { plan, scope }: BoundRelation,
  { call, columns, outer, table }: FromItemOf<'lateral-view'>,
  context: QueryContext,
): BoundRelation {
  requireGenerator(call);
  const generator = bindGenerator(call, { context, scope, clause: 'LATERAL VIEW' }, columns, outer);
  const added = generator.columns.map((column) => ({ ...column, table: table?.text }));
  return computed(generate(plan, generator), [...scope, ...added]);
}
