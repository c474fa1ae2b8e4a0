import { storageOf } from '../../../columns/storage.ts';
import { narrowInteger } from '../../../columns/values.ts';
import { dependsOnOrder } from '../../../expressions/aggregates.ts';
import { intervalOf, isTimestamp, type SqlType } from '../../../model/sql-type.ts';
import { mapWindow, positionsIn } from '../../../plan/logical/columns.ts';
import type { Frame, PlanOf, WindowCall } from '../../../plan/logical/logical.ts';
import { aggregateSql } from './aggregate.ts';
import { ascending, orderBySql, orderKeys, orderStruct, thenBy, type OrderKey } from './order.ts';
import type { SelectDraft } from './select.ts';
import { literalSql } from './spelling.ts';

const INT_MAX = 2 ** 31 - 1;

/** Rankings and RANGE frames treat tied rows alike, and the rest tell them apart. */
function separatesTies(call: WindowCall<unknown>): boolean {
  if (call.kind === 'aggregate' || call.kind === 'pick') {
    const { unit, start, end } = call.frame;
    return unit === 'rows' && (start !== null || end !== null);
  }
  return call.kind !== 'rank' && call.kind !== 'dense_rank';
}

export function windowNeedsOrder({ calls }: PlanOf<'window'>): boolean {
  return calls.some(
    (call) =>
      separatesTies(call) ||
      call.kind === 'pick' ||
      (call.kind === 'aggregate' && dependsOnOrder(call.call)),
  );
}

/** A RANGE frame's distance along a key of the given type. */
function distanceSql(distance: number, key: SqlType, inMonths = false): string {
  if (inMonths) return literalSql(distance, intervalOf('month'));
  if (key === 'date') return String(distance);
  const amount = storageOf(key) === 'double' ? distance : narrowInteger(BigInt(distance));
  return literalSql(amount, isTimestamp(key) || key === 'time' ? intervalOf('day', 'second') : key);
}

function frameSql({ unit, start, end, inMonths }: Frame, key: SqlType): string {
  const bound = (offset: number | null, side: string) => {
    if (offset === null) return `UNBOUNDED ${side}`;
    if (offset === 0) return 'CURRENT ROW';
    const size = Math.abs(offset);
    const amount = unit === 'rows' ? Math.min(size, INT_MAX) : distanceSql(size, key, inMonths);
    return `${amount} ${offset < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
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
      frame && frameSql(frame, stated[0]?.type as SqlType),
    ];
    return `OVER (${clauses.filter(Boolean).join(' ')})`;
  }

  /** The value travels in a struct, so that a missing one differs from a row that does not count. */
  function pickSql(call: WindowCall & { kind: 'pick' }, keys: OrderKey[]): string {
    const { nth, frame } = call;
    const counted = (sql: string) =>
      call.only === undefined ? sql : `if(${columns[call.only]}, ${sql}, NULL)`;
    const boxed = `named_struct('item', ${columns[call.column]})`;
    const over = overSql(keys, frame);
    const place = order.length > 0 ? orderStruct(order) : '0';
    let picked: string;
    if (frame.unit === 'rows' && frame.start === null && frame.end === -1 && nth < 0)
      picked = `lag(${counted(boxed)}, ${Math.min(-nth, INT_MAX)}) IGNORE NULLS ${overSql(keys)}`;
    else if (frame.unit === 'rows' && frame.start === 1 && frame.end === null && nth > 0)
      picked = `lead(${counted(boxed)}, ${Math.min(nth, INT_MAX)}) IGNORE NULLS ${overSql(keys)}`;
    else if (Math.abs(nth) === 1)
      picked = `${nth > 0 ? 'min' : 'max'}_by(${boxed}, ${counted(place)}) ${over}`;
    else if (separatesTies(call))
      picked = `nth_value(${counted(boxed)}, ${Math.min(nth, INT_MAX)}) IGNORE NULLS ${over}`;
    else {
      const entry = `named_struct('at', ${place}, 'item', ${columns[call.column]})`;
      picked = `get(sort_array(collect_list(${counted(entry)}) ${over}), ${Math.min(nth, INT_MAX) - 1})`;
    }
    if (call.fallback === undefined) return `(${picked}).item`;
    return `coalesce(${picked}, named_struct('item', ${columns[call.fallback]})).item`;
  }

  function callSql(call: WindowCall): string {
    const keys = separatesTies(call) ? order : stated;
    if (call.kind === 'pick') return pickSql(call, keys);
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
