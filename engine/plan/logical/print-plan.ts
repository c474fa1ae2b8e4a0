import type { ColumnId } from '../../expressions/tree.ts';
import { fieldsIn } from './columns.ts';
import type { LogicalPlan, Query, SortKey } from './logical.ts';
import {
  describeAggregate,
  describeExpression,
  describeSortKey,
  describeWindowCall,
} from './print.ts';
import { inputsOf } from './traversal.ts';

/** `word a, b`, or nothing for an empty list. */
const clause = (word: string, items: string[]) =>
  items.length > 0 ? ` ${word && `${word} `}${items.join(', ')}` : '';

function describeNode(plan: LogicalPlan): string {
  const names = plan.fields.map((field) => field.name);
  const input = fieldsIn(inputsOf(plan).flatMap((each) => each.fields));
  const nameOf = (id: ColumnId) => input(id).name;
  const sortKeys = (keys: SortKey<ColumnId>[]) => keys.map((key) => describeSortKey(key, input));
  switch (plan.kind) {
    case 'scan':
      return `scan ${plan.table} [${names.join(', ')}]`;
    case 'values':
      return `values ${plan.rows.length} × [${names.join(', ')}]`;
    case 'range':
      return `range of ${plan.count} from ${plan.start} by ${plan.step}`;
    case 'recursive':
      return `recursive ${plan.name}${plan.enough === undefined ? '' : ` until ${plan.enough} rows`}`;
    case 'level':
      return `read the last level of ${plan.name} [${names.join(', ')}]`;
    case 'shared':
      return `read subquery ${plan.subquery + 1} [${names.join(', ')}]`;
    case 'filter':
      return `filter ${describeExpression(plan.predicate, input)}`;
    case 'project': {
      const items = plan.expressions.map((expression, i) => {
        const text = describeExpression(expression, input);
        return text === names[i] ? text : `${text} AS ${names[i]}`;
      });
      return `project${clause('', items)}`;
    }
    case 'explode':
      return `explode ${nameOf(plan.column)}`;
    case 'aggregate': {
      const calls = plan.calls.map((call) => describeAggregate(call, input));
      return `aggregate${clause('', calls)}${clause('by', plan.keys.map(nameOf))}`;
    }
    case 'window': {
      const { partitionBy, orderBy, topRanks } = plan;
      const calls = plan.calls.map((call) => describeWindowCall(call, input));
      const over = clause('by', partitionBy.map(nameOf)) + clause('order', sortKeys(orderBy));
      return `window${clause('', calls)}${over}${topRanks === undefined ? '' : ` top ${topRanks}`}`;
    }
    case 'join': {
      const keys = plan.leftKeys.map(
        (id, i) =>
          `${nameOf(id)} ${plan.matchesNull?.[i] ? '<=>' : '='} ${nameOf(plan.rightKeys[i]!)}`,
      );
      const rest = plan.condition ? [describeExpression(plan.condition, input)] : [];
      return `${plan.type} join${clause('on', keys)}${clause('where', rest)}`;
    }
    case 'sort':
      return `sort ${sortKeys(plan.keys).join(', ')}`;
    case 'limit':
      return `limit ${plan.count ?? 'all'}${plan.offset > 0 ? ` offset ${plan.offset}` : ''}`;
    case 'repartition':
      return `repartition by ${plan.keys.map(nameOf).join(', ')}`;
    case 'map-partitions':
      return `map partitions with ${plan.call.name}`;
    case 'persist':
      return `persist ${plan.name}`;
    case 'union':
    case 'broadcast':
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
