import type { LogicalPlan, PlanOf, Query } from './logical.ts';
import { inputsOf } from './nodes.ts';
import {
  describeAggregate,
  describeExpression,
  describeSortKey,
  describeWindowCall,
} from './print.ts';

/** `word a, b`, or nothing for an empty list. */
const clause = (word: string, items: string[]) =>
  items.length > 0 ? ` ${word && `${word} `}${items.join(', ')}` : '';

const namesAt = (plan: LogicalPlan, indexes: number[]) =>
  indexes.map((index) => plan.fields[index]!.name);

function describeJoin({ type, left, right, leftKeys, rightKeys, condition }: PlanOf<'join'>) {
  const rightNames = namesAt(right, rightKeys);
  const keys = namesAt(left, leftKeys).map((name, i) => `${name} = ${rightNames[i]}`);
  const rest = condition ? [describeExpression(condition, [...left.fields, ...right.fields])] : [];
  return `${type} join${clause('on', keys)}${clause('where', rest)}`;
}

function describeWindow({ input, calls, partitionBy, orderBy, topRanks }: PlanOf<'window'>) {
  const described = calls.map((call) => describeWindowCall(call, input.fields));
  const keys = orderBy.map((key) => describeSortKey(key, input.fields));
  const over = clause('by', namesAt(input, partitionBy)) + clause('order', keys);
  return `window${clause('', described)}${over}${topRanks === undefined ? '' : ` top ${topRanks}`}`;
}

function describeNode(plan: LogicalPlan): string {
  const names = plan.fields.map((field) => field.name);
  switch (plan.kind) {
    case 'scan':
      return `scan ${plan.table} [${names.join(', ')}]`;
    case 'values':
      return `values ${plan.rows.length} × [${names.join(', ')}]`;
    case 'filter':
      return `filter ${describeExpression(plan.predicate, plan.input.fields)}`;
    case 'project': {
      const items = plan.expressions.map((expression, i) => {
        const text = describeExpression(expression, plan.input.fields);
        return text === names[i] ? text : `${text} AS ${names[i]}`;
      });
      return `project${clause('', items)}`;
    }
    case 'explode':
      return `explode ${plan.input.fields[plan.column]!.name}`;
    case 'aggregate': {
      const calls = plan.calls.map((call) => describeAggregate(call, plan.input.fields));
      return `aggregate${clause('', calls)}${clause('by', namesAt(plan.input, plan.keys))}`;
    }
    case 'window':
      return describeWindow(plan);
    case 'join':
      return describeJoin(plan);
    case 'sort':
      return `sort ${plan.keys.map((key) => describeSortKey(key, plan.input.fields)).join(', ')}`;
    case 'limit':
      return `limit ${plan.count ?? 'all'}${plan.offset > 0 ? ` offset ${plan.offset}` : ''}`;
    case 'k-means':
      return `k-means ${plan.k}`;
    case 'union':
    case 'script':
      return plan.kind;
  }
}

function planLines(plan: LogicalPlan, indent: string): string[] {
  const inputs = inputsOf(plan).flatMap((input) => planLines(input, `${indent}  `));
  return [indent + describeNode(plan), ...inputs];
}

/** One line for each node, with its inputs indented below it. */
export function printQuery({ root, subqueries }: Query): string {
  const below = subqueries.flatMap((plan, i) => [`subquery ${i + 1}`, ...planLines(plan, '  ')]);
  return [...planLines(root, ''), ...below].join('\n');
}
