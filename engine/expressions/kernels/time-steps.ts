import { fitsDoubles, longColumn, longsOf } from '../../columns/numbers.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { ColumnFunction } from '../entry.ts';
import { expressionKernels } from './loops/generated/expression.ts';

export interface Steps {
  /** In microseconds. */
  unit: number;
  /** The count starts again at this, as hours do at 24. */
  cycle?: number;
  /** A count of units, a timestamp on a whole unit, or a date. */
  gives: 'count' | 'timestamp' | 'date';
}

/** The whole units in each timestamp. `plain` takes a batch with one over a century from 1970. */
export function inSteps({ unit, cycle = 0, gives }: Steps, plain: ColumnFunction): ColumnFunction {
  return (args, length, scratch) => {
    const column = args[0]!;
    const given = scratch.staged(longsOf(column, scratch));
    if (!fitsDoubles(longColumn(given))) return plain(args, length, scratch);
    const steps = scratch.longs(length);
    expressionKernels().countSteps(
      given,
      length,
      unit,
      cycle,
      gives === 'timestamp' ? unit : 1,
      steps,
    );
    if (gives !== 'date') return longColumn(steps, column.nulls);
    const values = scratch.ints(length);
    vectorKernels().longsToInts(steps, length, values);
    return { kind: 'int', values, nulls: column.nulls };
  };
}
