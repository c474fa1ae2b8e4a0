import { mapWindow, positionsIn } from '../../../plan/logical/columns.ts';
import type { Frame, PlanOf, WindowCall } from '../../../plan/logical/logical.ts';
import { aggregateSql, dependsOnOrder } from './aggregate.ts';
import { ascending, orderBySql, orderKeys, thenBy, type OrderKey } from './order.ts';
import type { SelectDraft } from './select.ts';

const INT_MAX = 2 ** 31 - 1;

/** Rankings and RANGE frames treat tied rows alike, and the rest tell them apart. */
function separatesTies(call: WindowCall<unknown>): boolean {
  if (call.kind === 'aggregate') {
    const { unit, start, end } = call.frame;
    return unit === 'rows' && (start !== null || end !== null);
  }
  return call.kind !== 'rank' && call.kind !== 'dense_rank';
}

export function windowNeedsOrder({ calls }: PlanOf<'window'>): boolean {
  return calls.some(
    (call) => separatesTies(call) || (call.kind === 'aggregate' && dependsOnOrder(call.call)),
  );
}

function frameSql({ unit, start, end }: Frame): string {
  const bound = (offset: number | null, side: string) => {
    if (offset === null) return `UNBOUNDED ${side}`;
    if (offset === 0) return 'CURRENT ROW';
    return `${Math.min(Math.abs(offset), INT_MAX)} ${offset < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
  };
  return `${unit.toUpperCase()} BETWEEN ${bound(start, 'PRECEDING')} AND ${bound(end, 'FOLLOWING')}`;
}

export function windowSelect(plan: PlanOf<'window'>, input: SelectDraft): SelectDraft {
  const { columns, fields } = input;
  const spec = mapWindow(plan, positionsIn(fields));
  const groups = spec.partitionBy.map((index) => ascending(columns[index]!, fields[index]!.type));
  const stated = orderKeys(spec.orderBy, columns, fields);
  const order = thenBy(stated, input.order);

  function overSql(keys: OrderKey[], frame?: Frame): string {
    const clauses = [
      groups.length > 0 && `PARTITION BY ${groups.map((key) => key.sql).join(', ')}`,
      keys.length > 0 ? orderBySql(keys) : 'ORDER BY 0',
      frame && frameSql(frame),
    ];
    return `OVER (${clauses.filter(Boolean).join(' ')})`;
  }

  function callSql(call: WindowCall): string {
    const keys = separatesTies(call) ? order : stated;
    if (call.kind === 'aggregate') {
      return aggregateSql(call.call, { columns, fields, order, over: overSql(keys, call.frame) });
    }
    if (call.kind === 'shift') {
      const fallback = call.fallback === undefined ? [] : [columns[call.fallback]];
      const args = [columns[call.column], Math.min(Math.abs(call.offset), INT_MAX), ...fallback];
      return `${call.offset < 0 ? 'lag' : 'lead'}(${args.join(', ')}) ${overSql(keys)}`;
    }
    const tiles = call.kind === 'ntile' ? Math.min(call.tiles, INT_MAX) : '';
    return `CAST(${call.kind}(${tiles}) ${overSql(keys)} AS BIGINT)`;
  }

  const added = spec.calls.map(callSql);
  return {
    ...input,
    fields: plan.fields,
    columns: [...columns, ...added],
    order: thenBy(groups, order),
  };
}
