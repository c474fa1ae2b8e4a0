import type { Integer, Value } from '../../columns/batch.ts';
import type { Direction } from '../../expressions/aggregates.ts';
import { hashTableSlot } from '../../expressions/java/hash-code.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { FrequencyReader } from './frequencies.ts';
import { interpolate, interpolatedPosition, interpolateWhole } from './percentile.ts';

/**
 * The commonest value. Ties go to the first in `direction`. Without one, Spark takes the first in its
 * hash table, and so does this; Spark's choice differs only where two values want the same slot.
 */
export function modeReader(type: SqlType, direction?: Direction): FrequencyReader {
  return (distinct) => {
    let [best, most, bestSlot]: [Value, number, number] = [null, 0, 0];
    return (value, count) => {
      if (count < most) return best;
      const slot = direction ? 0 : hashTableSlot(value, type, distinct);
      if (count > most || slot < bestSlot || direction?.descending)
        [best, most, bestSlot] = [value, count, slot];
      return best;
    };
  };
}

export function percentileReader(type: SqlType, fraction: number): FrequencyReader {
  return (_, total) => {
    const position = interpolatedPosition(fraction)(total);
    let [lower, higher]: [Integer, Integer] = [0, 0];
    let seen = 0;
    return (value, count) => {
      if (seen <= position) lower = value as Integer;
      if (seen <= Math.ceil(position)) higher = value as Integer;
      seen += count;
      return type === 'number'
        ? interpolate(position, lower as number, higher as number)
        : interpolateWhole(position, lower, higher);
    };
  };
}
