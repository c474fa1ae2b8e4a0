import type { Integer, Value } from '../../columns/batch.ts';
import { fitsDoubles, longColumn, longsOf } from '../../columns/numbers.ts';
import { narrowInteger } from '../../columns/values.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { remembering } from '../remembering.ts';
import { column } from '../tree.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { rowwise } from './rowwise.ts';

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
    const { nulls } = args[0]!;
    const given = scratch.staged(longsOf(args[0]!, scratch));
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
    if (gives !== 'date') return longColumn(steps, nulls);
    const values = scratch.ints(length);
    vectorKernels().longsToInts(steps, length, values);
    return { kind: 'int', values, nulls };
  };
}

/** A function of a timestamp that is the same throughout each `unit`, and is worked out once for each. */
export function perStep(
  unit: number,
  compute: (micros: Integer) => Value,
  call: Call,
): ColumnFunction {
  const plain = rowwise(compute)(call);
  const counting = inSteps({ unit, gives: 'count' }, plain);
  const ofCount = remembering((count: number) =>
    compute(narrowInteger(BigInt(count) * BigInt(unit))),
  );
  const byCount = rowwise(ofCount)({ ...call, args: [column(0, 'integer')] });
  return (args, length, scratch) =>
    fitsDoubles(args[0]!)
      ? byCount([counting(args, length, scratch)], length, scratch)
      : plain(args, length, scratch);
}
