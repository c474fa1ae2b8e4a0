// Decimal arithmetic and casts in 64 bits, which nearly all values fit whatever their type allows.
// Each function gives undefined for a batch that needs more, and the plain form then takes it.
import type { Column } from '../../columns/batch.ts';
import { digitsColumn, EXACT_POWERS, shortDigits, tenTo } from '../../columns/decimals.ts';
import {
  doubleColumn,
  doublesOf,
  fitsDoubles,
  longColumn,
  sizeBound,
} from '../../columns/numbers.ts';
import { storageOf } from '../../columns/storage.ts';
import type { Arena } from '../../kernels/arena.ts';
import { isDecimal, type SqlType } from '../../model/sql-type.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { Operator } from './loops/shared.as.ts';
import { VECTOR_BYTES } from './operands.ts';

type Digits = BigInt64Array | undefined;

const LONG_POWERS = 18;

export const placesOf = (type: SqlType) => (isDecimal(type) ? type.scale : 0);

function combined(
  operator: Operator,
  a: BigInt64Array,
  b: BigInt64Array | bigint,
  nulls: Uint8Array | null,
  scratch: Arena,
): Digits {
  const out = scratch.longs(a.length);
  const right: readonly [BigInt64Array, number] =
    typeof b === 'bigint' ? ([scratch.longs(2).fill(b), 0] as const) : ([b, VECTOR_BYTES] as const);
  return expressionKernels().combineLongs(operator, a, VECTOR_BYTES, ...right, nulls, a.length, out)
    ? out
    : undefined;
}

/** With so many more places, or with fewer and rounded. */
function shifted(digits: Digits, places: number, nulls: Uint8Array | null, scratch: Arena): Digits {
  if (!digits || places === 0) return digits;
  if (Math.abs(places) > LONG_POWERS) return undefined;
  const operator = places > 0 ? Operator.Multiply : Operator.RoundedDivide;
  return combined(operator, digits, tenTo(Math.abs(places)), nulls, scratch);
}

/** The places that each operand gains before the operation, and that its result then has. */
export function alignment(
  operator: Operator,
  a: number,
  b: number,
  result: number,
): [number, number, number] {
  if (operator === Operator.Multiply) return [0, 0, a + b];
  if (operator === Operator.RoundedDivide)
    return [Math.max(result + b - a, 0), Math.max(a - b - result, 0), result];
  const places = Math.max(a, b);
  return [places - a, places - b, operator === Operator.Divide ? 0 : places];
}

export function combineDecimals(
  operator: Operator,
  types: readonly SqlType[],
  result: SqlType,
  args: readonly Column[],
  nulls: Uint8Array | null,
  scratch: Arena,
): Column | undefined {
  const shifts = alignment(operator, placesOf(types[0]!), placesOf(types[1]!), placesOf(result));
  const [a, b] = args.map((column, i) =>
    shifted(shortDigits(column, scratch), shifts[i]!, nulls, scratch),
  );
  const digits = shifted(
    a && b && combined(operator, a, b, nulls, scratch),
    placesOf(result) - shifts[2],
    nulls,
    scratch,
  );
  return digits && digitsColumn(storageOf(result), digits, nulls, scratch);
}

/** From a whole number or a decimal, to a decimal or a double. */
export function castDigits(
  column: Column,
  from: SqlType,
  to: SqlType,
  scratch: Arena,
): Column | undefined {
  const { nulls } = column;
  const given = shortDigits(column, scratch);
  if (isDecimal(to)) {
    const digits = shifted(given, to.scale - placesOf(from), nulls, scratch);
    const fits = digits && (to.precision > LONG_POWERS || sizeBound(digits) < 10 ** to.precision);
    return fits ? digitsColumn(storageOf(to), digits, nulls, scratch) : undefined;
  }
  if (!given || placesOf(from) > EXACT_POWERS || !fitsDoubles(longColumn(given))) return undefined;
  const values = doublesOf(longColumn(given), scratch);
  const unit = scratch.doubles(2).fill(Number(tenTo(placesOf(from))));
  expressionKernels().combineDoubles(
    Operator.Divide,
    values,
    VECTOR_BYTES,
    unit,
    0,
    nulls,
    values.length,
    values,
  );
  return doubleColumn(values, nulls);
}
