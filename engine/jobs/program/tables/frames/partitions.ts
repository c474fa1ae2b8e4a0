// `repartition` and `coalesce`. The engine divides its own work, so rows move only where a program can
// tell: in the files that it writes, in `rdd`, and in whatever follows from a row's place.
import type { Batch } from '../../../../columns/batch.ts';
import { sliceBatch } from '../../../../columns/select.ts';
import { columnValues } from '../../../../columns/values.ts';
import { foreignName } from '../../../../expressions/foreign.ts';
import type { Tables } from '../../../../formats/index.ts';
import { BlockFile } from '../../../../formats/stored/block-file.ts';
import {
  readBlock,
  storedBytes,
  type BlockLocation,
  type StoredTable,
} from '../../../../formats/stored/stored-table.ts';
import { newField } from '../../../../plan/logical/columns.ts';
import type { Division, LogicalPlan, PlanField } from '../../../../plan/logical/logical.ts';
import { keepFields } from '../../../../plan/logical/nodes.ts';
import { inputsOf, mapInputs } from '../../../../plan/logical/traversal.ts';
import { isDrawn } from './draws.ts';
import { innermostCalls, withDraws } from './own-calls.ts';
import { canHash } from './row-hash.ts';

/** Where the count is left open, a partition gets about this much. */
const PARTITION_BYTES = 32 * 2 ** 20;

const sortsEach = (plan: LogicalPlan) => plan.kind === 'sort' && plan.local === true;

const keepsPartitions = (plan: LogicalPlan) =>
  ['project', 'filter', 'explode', 'union', 'persist', 'broadcast'].includes(plan.kind);

/** Drops each division that makes no difference. `isSeen` says whether the plan's own partitions do. */
export function withSeenDivisions(plan: LogicalPlan, isSeen: boolean): LogicalPlan {
  if (plan.kind === 'repartition') {
    const input = withSeenDivisions(plan.input, isSeen && plan.division?.way === 'merge');
    return isSeen ? { ...plan, input } : input;
  }
  // Cached rows are made once, for whichever action comes later.
  const sees =
    (isSeen &&
      (keepsPartitions(plan) || plan.kind === 'map-partitions' || plan.kind === 'limit')) ||
    plan.kind === 'persist' ||
    sortsEach(plan) ||
    innermostCalls(plan, (call) => isDrawn(foreignName(call))).length > 0;
  return mapInputs(plan, (input) => withSeenDivisions(input, sees));
}

/** Whether the node is a list, a range or an RDD of several partitions. */
export function startsDivided(node: LogicalPlan, tables: Tables): boolean {
  if (node.kind === 'values' || node.kind === 'range') return (node.partitions ?? 1) > 1;
  const input = node.kind === 'scan' ? tables[node.table] : undefined;
  return input?.kind === 'stored' && input.keepsParts === true && input.table.parts.length > 1;
}

/** Whether there are several partitions that the program chose, and not the engine. */
export function hasChosenPartitions(plan: LogicalPlan, tables: Tables): boolean {
  if (plan.kind === 'repartition') return plan.division!.count > 1;
  if (startsDivided(plan, tables) || sortsEach(plan)) return true;
  return keepsPartitions(plan) && inputsOf(plan).some((one) => hasChosenPartitions(one, tables));
}

function sortedByLast(input: LogicalPlan, local?: boolean): LogicalPlan {
  const keys = [{ column: input.fields.at(-1)!.id, descending: false, nullsFirst: true }];
  return { kind: 'sort', input, keys, local, fields: input.fields };
}

/** Spark deals rows out in the order of their hashes, which is worth following for few. */
function inDealingOrder(input: LogicalPlan): LogicalPlan {
  if (!input.fields.every(({ type }) => canHash(type))) return input;
  const hashed: LogicalPlan = {
    kind: 'map-partitions',
    input,
    call: { name: 'frames/row-hash', args: input.fields.map(({ type }) => type) },
    phrase: 'Hash each row',
    fields: [...input.fields, newField({ name: 'hash', type: 'int32' })],
  };
  return keepFields(sortedByLast(hashed, true), input.fields);
}

/** What `divided` takes the rows of. Unless partitions merge, it ends in each row's, and is sorted by that. */
export function divisionPlan(
  input: LogicalPlan,
  { way, count }: Division,
  key: PlanField | undefined,
  isSmall: boolean,
): LogicalPlan {
  if (way === 'merge') return input;
  if (key) return sortedByLast(keepFields(input, [...input.fields.filter((f) => f !== key), key]));
  const rows = isSmall ? inDealingOrder(input) : input;
  return sortedByLast(withDraws(rows, [{ name: '__turn__', seed: BigInt(count) }]));
}

function merged(parts: BlockLocation[][], most: number): BlockLocation[][] {
  const count = Math.min(most, parts.length);
  const edge = (i: number) => Math.floor((i * parts.length) / count);
  return Array.from({ length: count }, (_, i) => parts.slice(edge(i), edge(i + 1)).flat());
}

/** The runs of rows that have one number in their last column. */
function* runsOf(batch: Batch): Generator<[number, Batch]> {
  const numbers = columnValues(batch.columns.at(-1)!);
  for (let start = 0, end = 1; start < batch.length; end++) {
    if (end < batch.length && numbers[end] === numbers[start]) continue;
    yield [Number(numbers[start]), sliceBatch(batch, start, end)];
    start = end;
  }
}

/** The same table, with a part for each partition. Only a block that spans several is written again. */
export function divided(table: StoredTable, { way, count, shrinks }: Division): StoredTable {
  if (way === 'merge') return { ...table, parts: merged(table.parts, count) };
  const parts = Array.from({ length: count }, (): BlockLocation[] => []);
  const file = new BlockFile(table.folder, 'divided.columns');
  try {
    for (const block of table.parts.flat()) {
      for (const [number, rows] of runsOf(readBlock(table, block)))
        parts[number]!.push(rows.length === block.rows ? block : file.append(rows));
    }
  } finally {
    file.close();
  }
  const wanted = Math.max(1, Math.ceil(storedBytes(table) / PARTITION_BYTES));
  return { ...table, parts: shrinks ? merged(parts, wanted) : parts };
}
