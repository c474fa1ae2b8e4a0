import type { AggregateCall, SortKey, WindowCall } from '../logical/logical.ts';

// Aggregates, windows and sorts name their input columns by number. These change the numbers.

export type Move = (index: number) => number;

export function moveAggregate(call: AggregateCall, move: Move): AggregateCall {
  const moved = { ...call, args: call.args.map(move) };
  return call.filter === undefined ? moved : { ...moved, filter: move(call.filter) };
}

export function moveWindowCall(call: WindowCall, move: Move): WindowCall {
  if (call.kind === 'aggregate') return { ...call, call: moveAggregate(call.call, move) };
  if (call.kind !== 'shift') return call;
  const moved = { ...call, column: move(call.column) };
  return call.fallback === undefined ? moved : { ...moved, fallback: move(call.fallback) };
}

export function moveSortKeys(keys: SortKey[], move: Move): SortKey[] {
  return keys.map((key) => ({ ...key, column: move(key.column) }));
}
