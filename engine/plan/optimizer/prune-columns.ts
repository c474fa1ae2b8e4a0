// Drops every column as soon as nothing above needs it, and never reads one that nothing needs:
//
//   aggregate count(*) by city          aggregate count(*) by city
//     filter id > 5                 =>    project city
//       scan sales [id, city, price]        filter id > 5
//                                             scan sales [id, city]
import type { ColumnId } from '../../expressions/tree.ts';
import { idsOf } from '../logical/columns.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { keepFields } from '../logical/nodes.ts';
import { columnsRead, mapInputs } from '../logical/traversal.ts';

type Ids = ReadonlySet<ColumnId>;

/** Of items that stand for the last of `plan`'s fields, one each, those that are wanted. */
function itemsFor<Item>(plan: LogicalPlan, wanted: Ids, items: readonly Item[]): Item[] {
  const first = plan.fields.length - items.length;
  return items.filter((_, i) => wanted.has(plan.fields[first + i]!.id));
}

/** For a node that gives what it is given. `own` are the columns that it adds and still gives. */
function passThrough(plan: LogicalPlan, wanted: Ids, own: ColumnId[] = []): LogicalPlan {
  const needed = new Set([...wanted, ...columnsRead(plan), ...own]);
  const fields = plan.fields.filter(({ id }) => needed.has(id));
  return { ...mapInputs(plan, (input) => prune(input, needed)), fields };
}

function pruneWindow(plan: PlanOf<'window'>, wanted: Ids): LogicalPlan {
  const results = idsOf(plan.fields.slice(plan.input.fields.length));
  const kept = results.filter((id, i) => wanted.has(id) || (i === 0 && plan.topRanks));
  if (kept.length === 0) return prune(plan.input, wanted);
  return passThrough({ ...plan, calls: itemsFor(plan, new Set(kept), plan.calls) }, wanted, kept);
}

/** For a node that gives only what it makes. */
function withInputsRead(plan: LogicalPlan): LogicalPlan {
  const read = new Set(columnsRead(plan));
  return mapInputs(plan, (input) => prune(input, read));
}

/** A plan that gives the wanted columns, and perhaps some that it needs itself. */
function pruneNode(plan: LogicalPlan, wanted: Ids): LogicalPlan {
  const pick = <Item>(items: readonly Item[]) => itemsFor(plan, wanted, items);
  const fields = pick(plan.fields);
  switch (plan.kind) {
    case 'scan':
      return { ...plan, columns: pick(plan.columns), fields };
    case 'shared':
      return { ...plan, columns: pick(plan.columns), fields };
    case 'values':
      return { ...plan, rows: plan.rows.map(pick), fields };
    case 'project':
      return withInputsRead({ ...plan, expressions: pick(plan.expressions), fields });
    case 'aggregate': {
      const given = plan.fields.filter(({ id }, i) => i < plan.keys.length || wanted.has(id));
      if (given.length === 0) return { kind: 'values', rows: [[]], fields: [] };
      return withInputsRead({ ...plan, calls: pick(plan.calls), fields: given });
    }
    case 'filter':
    case 'sort':
    case 'limit':
    case 'repartition':
    case 'broadcast':
      return passThrough(plan, wanted);
    case 'join': {
      const isIdle = plan.type === 'mark' && !wanted.has(plan.fields.at(-1)!.id);
      return isIdle ? prune(plan.left, wanted) : passThrough(plan, wanted);
    }
    case 'explode':
      return passThrough(plan, wanted, idsOf(plan.fields.slice(plan.input.fields.length)));
    case 'window':
      return pruneWindow(plan, wanted);
    case 'union': {
      const inputs = plan.inputs.map((input) => prune(input, new Set(idsOf(pick(input.fields)))));
      return { ...plan, inputs, fields };
    }
    case 'map-partitions': {
      // Otherwise there is no telling what its function reads.
      if (!plan.appends) return mapInputs(plan, pruneColumns);
      return passThrough(plan, wanted, idsOf(plan.fields.slice(plan.input.fields.length)));
    }
    // There is no telling what a later job or level will read.
    case 'range':
    case 'recursive':
    case 'level':
    case 'persist':
      return mapInputs(plan, pruneColumns);
  }
}

/** A plan that gives exactly those of its columns that are wanted. */
function prune(plan: LogicalPlan, wanted: Ids): LogicalPlan {
  const pruned = pruneNode(plan, wanted);
  const fields = pruned.fields.filter(({ id }) => wanted.has(id));
  return fields.length < pruned.fields.length ? keepFields(pruned, fields) : pruned;
}

export function pruneColumns(plan: LogicalPlan): LogicalPlan {
  return prune(plan, new Set(idsOf(plan.fields)));
}
