import { valueAt } from '../../columns/values.ts';
import { storedBatches, type StoredTable } from '../../formats/stored/stored-table.ts';
import type { VariantResult } from '../../model/comparison-result.ts';
import { plural } from '../../model/figures.ts';
import { stir, stirColumn } from './row-hashes.ts';
import { isClose } from './tolerance.ts';

export type Match = VariantResult['result'];

/** One hash of all the rows. With `loose`, their order does not matter. */
function fingerprint(table: StoredTable, loose: boolean): string {
  const whole = new Int32Array(2);
  for (const { length, columns } of storedBatches(table)) {
    const hashes = new Int32Array(2 * length);
    for (const column of columns) stirColumn(hashes, column, loose);
    for (let row = 0; row < length; row++) {
      if (loose) {
        whole[0]! += hashes[2 * row]!;
        whole[1]! += hashes[2 * row + 1]!;
      } else stir(whole, 0, hashes[2 * row]!, hashes[2 * row + 1]!);
    }
  }
  return whole.join();
}

/** Each row as a hash of its exact columns and the values of its inexact ones, sorted. */
function sortedRows(table: StoredTable, inexact: number[]) {
  const keys = new Int32Array(2 * table.rows);
  const numbers = inexact.map(() => new Float64Array(table.rows));
  let first = 0;
  for (const { length, columns } of storedBatches(table)) {
    const hashes = keys.subarray(2 * first, 2 * (first + length));
    columns.forEach((column, i) => {
      const values = numbers[inexact.indexOf(i)];
      if (!values) return stirColumn(hashes, column, true);
      for (let row = 0; row < length; row++) {
        const value = Number(valueAt(column, row));
        stir(hashes, row, column.nulls?.[row] ?? 0, +Number.isNaN(value));
        values[first + row] = Number.isNaN(value) ? 0 : value;
      }
    });
    first += length;
  }
  const order = Uint32Array.from({ length: table.rows }, (_, row) => row).sort((a, b) => {
    const byKey = keys[2 * a]! - keys[2 * b]! || keys[2 * a + 1]! - keys[2 * b + 1]!;
    const apart = byKey === 0 && numbers.find((values) => !isClose(values[a]!, values[b]!));
    return apart ? apart[a]! - apart[b]! : byKey;
  });
  return { keys, numbers, order };
}

function matchWithinTolerance(expected: StoredTable, actual: StoredTable): Match {
  const inexact = expected.fields.flatMap(({ type }, i) => (type === 'number' ? [i] : []));
  const different = (detail: string): Match => ({ match: 'different', detail });
  if (inexact.length === 0) return different('some rows hold other values');
  const [a, b] = [sortedRows(expected, inexact), sortedRows(actual, inexact)];
  for (let rank = 0; rank < expected.rows; rank++) {
    const [x, y] = [a.order[rank]!, b.order[rank]!];
    if (a.keys[2 * x] !== b.keys[2 * y] || a.keys[2 * x + 1] !== b.keys[2 * y + 1]) {
      return different('some rows hold other values');
    }
    const at = a.numbers.findIndex((values, i) => !isClose(values[x]!, b.numbers[i]![y]!));
    if (at >= 0) {
      const { name } = expected.fields[inexact[at]!]!;
      return different(
        `${name} is ${b.numbers[at]![y]} in one and ${a.numbers[at]![x]} in the other`,
      );
    }
  }
  return { match: 'close' };
}

/** How closely two tables agree. Only the last resort, the tolerance, holds rows in memory. */
export function matchTables(expected: StoredTable, actual: StoredTable): Match {
  const names = ({ fields }: StoredTable) => JSON.stringify(fields.map((field) => field.name));
  if (names(expected) !== names(actual))
    return { match: 'different', detail: 'the columns differ' };
  if (expected.rows !== actual.rows) {
    const detail = `${plural(actual.rows, 'row')} against ${plural(expected.rows, 'row')}`;
    return { match: 'different', detail };
  }
  if (fingerprint(expected, false) === fingerprint(actual, false)) return { match: 'identical' };
  if (fingerprint(expected, true) === fingerprint(actual, true)) return { match: 'reordered' };
  return matchWithinTolerance(expected, actual);
}
