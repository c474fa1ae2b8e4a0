// Whether a scan's filters rule out all rows, going by the least and the greatest value of a column.
import type { Integer, Value } from '../../../columns/batch.ts';
import { isAbove, isBelow } from '../../../columns/deferred.ts';
import { isStoredAsNumbers } from '../../../columns/storage.ts';
import { valueAt } from '../../../columns/values.ts';
import { rangeOf, storedColumn } from '../../../expressions/conditions.ts';
import type { Expression } from '../../../expressions/tree.ts';
import { withScratch } from '../../../kernels/arena.ts';
import { isFloating } from '../../../model/sql-type.ts';
import { Physical } from './encodings.ts';
import type { Chunk } from './footer.ts';
import type { Leaf } from './schema-tree.ts';

/** Bounds on the values that are not missing. Text is bounded by its bytes. */
export type Zone =
  | { kind: 'missing' }
  | { kind: 'numbers'; least: Integer; most: Integer }
  | { kind: 'text'; least: Uint8Array; most: Uint8Array };

export function zoneOfValue(value: Value): Zone | undefined {
  if (value === null) return { kind: 'missing' };
  if (typeof value === 'string')
    return { kind: 'text', least: Buffer.from(value), most: Buffer.from(value) };
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  return isNumber ? { kind: 'numbers', least: value, most: value } : undefined;
}

/** Only the newer statistics are used, as the older ones were ordered wrongly for some types. */
export function zoneOfChunk(leaf: Leaf, { statistics }: Chunk): Zone | undefined {
  const [least, most] = [statistics.bytes(6), statistics.bytes(5)];
  if (!least || !most) return undefined;
  if (leaf.isPlainText) return { kind: 'text', least, most };
  const isWhole = least.length === leaf.width && most.length === leaf.width && leaf.width > 0;
  if (!isWhole || !isStoredAsNumbers(leaf.type) || leaf.physical === Physical.Int96)
    return undefined;
  const [low, high] = withScratch((scratch) => {
    const bounds = leaf.decode({ count: 2, bytes: Uint8Array.of(...least, ...most) }, scratch);
    return [valueAt(bounds, 0) as Integer, valueAt(bounds, 1) as Integer] as const;
  });
  // Statistics leave out NaN, which is greater than every number.
  return { kind: 'numbers', least: low, most: isFloating(leaf.type) ? Infinity : high };
}

type Zones = (column: number) => Zone | undefined;

function lacksText(zones: Zones, operand: Expression, wanted: Expression): boolean {
  const column = storedColumn(operand);
  if (column === undefined || wanted.kind !== 'literal' || wanted.type !== 'text') return false;
  const zone = zones(column);
  if (zone?.kind !== 'text' || typeof wanted.value !== 'string') return zone?.kind === 'missing';
  const bytes = Buffer.from(wanted.value);
  return bytes.compare(zone.least) < 0 || bytes.compare(zone.most) > 0;
}

export function rulesOut(filter: Expression, zones: Zones): boolean {
  if (filter.kind !== 'call') return false;
  const { name, args } = filter;
  if (name === 'and') return args.some((term) => rulesOut(term, zones));
  if (name === 'or') return args.every((term) => rulesOut(term, zones));
  if (name === 'in')
    return args
      .slice(1)
      .every((item) => rulesOut({ ...filter, name: '=', args: [args[0]!, item] }, zones));
  const ranged = rangeOf(filter);
  if (!ranged)
    return (
      name === '=' && (lacksText(zones, args[0]!, args[1]!) || lacksText(zones, args[1]!, args[0]!))
    );
  const zone = zones(ranged.column);
  if (zone?.kind !== 'numbers') return zone?.kind === 'missing';
  return isBelow(zone.most, ranged.range) || isAbove(zone.least, ranged.range);
}
