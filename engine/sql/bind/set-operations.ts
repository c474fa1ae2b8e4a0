// UNION, INTERSECT and EXCEPT. The last two are joins in which NULL matches NULL. With ALL, the
// repeats of each row are numbered on both sides, and the number has to match too.
import type { Span } from '../../model/errors.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { idsOf, reference } from '../../plan/logical/columns.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import {
  distinct,
  equality,
  joinOn,
  keepFields,
  numbered,
  union,
} from '../../plan/logical/nodes.ts';
import { quoted } from '../near-miss.ts';
import { refuse } from '../refusal.ts';
import type { QueryBody } from '../syntax.ts';
import { convertOutputs, outputsOf, sharedType } from './coercion.ts';
import { comparableRows } from './map-order.ts';

export type SetOperation = Extract<QueryBody, { inputs: unknown }>;

/** The type of each column, once the sides are known to have as many. */
export function sharedTypes(
  plans: LogicalPlan[],
  spans: Span[],
  word: string,
  span: Span,
): SqlType[] {
  const first = plans[0]!.fields;
  plans.forEach(({ fields }, i) => {
    if (fields.length === first.length) return;
    const counts = `${fields.length} columns, but the first gives ${first.length}`;
    refuse(`This side of ${word} gives ${counts}.`, spans[i]);
  });
  const outputs = plans.map(outputsOf);
  return first.map(({ name }, i) => {
    const columns = outputs.map((columns) => columns[i]!);
    return sharedType(columns, `In column ${quoted(name)}, the sides of ${word}`, span);
  });
}

function unite(inputs: LogicalPlan[], distinctInputs: number): LogicalPlan {
  if (distinctInputs === 0) return inputs.length === 1 ? inputs[0]! : union(inputs);
  return unite(
    [
      distinct(comparableRows(union(inputs.slice(0, distinctInputs)))),
      ...inputs.slice(distinctInputs),
    ],
    0,
  );
}

function matching(left: LogicalPlan, right: LogicalPlan, type: 'semi' | 'anti'): LogicalPlan {
  const terms = left.fields.map((field, i) =>
    equality(reference(field), reference(right.fields[i]!), true),
  );
  return joinOn(left, right, type, terms);
}

/** `plans` are those of the operation's inputs. */
export function combine(operation: SetOperation, plans: LogicalPlan[]): LogicalPlan {
  const { kind, span } = operation;
  const types = sharedTypes(
    plans,
    operation.inputs.map((input) => input.span),
    kind.toUpperCase(),
    span,
  );
  const inputs = plans.map((plan) => convertOutputs(plan, types, span));
  if (kind === 'union') return unite(inputs, operation.distinctInputs);
  const [left, right] = inputs.map(comparableRows) as [LogicalPlan, LogicalPlan];
  const type = kind === 'intersect' ? 'semi' : 'anti';
  if (!operation.all) return distinct(matching(left, right, type));
  const withRepeats = (side: LogicalPlan) => numbered(side, idsOf(side.fields));
  return keepFields(matching(withRepeats(left), withRepeats(right), type), left.fields);
}
