// What a cast does to one value, as Spark does it in ANSI mode. The kinds of cast are in casts/.
import type { Integer, Value } from '../columns/batch.ts';
import { dayOfTimestamp, timestampOf } from '../columns/calendar.ts';
import { UNIT_SIZES } from '../columns/intervals.ts';
import { narrowInteger } from '../columns/values.ts';
import { isNumeric, type DataType } from '../model/data-type.ts';
import {
  isArray,
  isDecimal,
  isFloating,
  isInterval,
  isMap,
  isScalar,
  isStruct,
  isTimestamp,
  isWhole,
  isYearMonth,
  itemType,
  partsOf,
  sameType,
  sqlTypeName,
  typeWord,
  type NestedType,
  type SqlType,
} from '../model/sql-type.ts';
import { textConversion } from './casts/from-text.ts';
import { converting, numberConversion, type Conversion } from './casts/numbers.ts';
import { valueText } from './casts/to-text.ts';
import { decimalFor, isExactNumber } from './decimals.ts';
import { quote } from './failure.ts';
import { fitsWidth } from './integers.ts';

export { truncateToInteger } from './casts/numbers.ts';
export { valueText };

const unchanged: Conversion = (value) => value;

function timeConversion(from: SqlType, to: SqlType): Conversion | undefined {
  if (from === 'date' && isTimestamp(to)) return converting((days: number) => timestampOf(days));
  if (isTimestamp(from)) return to === 'date' ? converting(dayOfTimestamp) : undefined;
  if (!isInterval(from) || !isInterval(to) || isYearMonth(from) !== isYearMonth(to))
    return undefined;
  return converting((value: Integer) =>
    narrowInteger(BigInt(value) - (BigInt(value) % UNIT_SIZES[to.to])),
  );
}

function nestedConversion(from: NestedType, to: NestedType, safe: boolean): Conversion | undefined {
  const [sources, targets] = isStruct(from)
    ? [partsOf(from), partsOf(to)]
    : [[itemType(from)], [itemType(to)]];
  if (from.kind !== to.kind || sources.length !== targets.length) return undefined;
  const converts = sources.map((source, i) => conversion(source, targets[i]!, safe));
  if (converts.includes(undefined)) return undefined;
  return converting((values: Value[]) => {
    const parts = values.map((value, i) =>
      value === null ? null : converts[isStruct(from) ? i : 0]!(value),
    );
    if (isMap(to) && parts.some((entry) => (entry as Value[] | undefined)?.[0] === null))
      return undefined;
    return safe || !parts.includes(undefined) ? parts.map((part) => part ?? null) : undefined;
  });
}

/** Whether every value of the one type is, as it is stored, the same value of the other. */
export function isRelabelling(from: SqlType, to: SqlType, safe: boolean): boolean {
  if (sameType(from, to)) return true;
  if (isWhole(from) && isWhole(to)) return !safe || to === 'integer';
  if (isInterval(from) && isInterval(to)) {
    const keepsAll = to.to === 'second' || UNIT_SIZES[to.to] <= UNIT_SIZES[from.to];
    return isYearMonth(from) === isYearMonth(to) && keepsAll;
  }
  if (isScalar(from) || isScalar(to))
    return (isTimestamp(from) && isTimestamp(to)) || (from === 'float32' && to === 'number');
  const [sources, targets] = [partsOf(from), partsOf(to)];
  return (
    from.kind === to.kind &&
    sources.length === targets.length &&
    sources.every((source, i) => isRelabelling(source, targets[i]!, safe))
  );
}

/** Undefined where no value of `from` can be cast. If `safe`, the misfit parts of a value go missing. */
export function conversion(from: SqlType, to: SqlType, safe = false): Conversion | undefined {
  if (from === 'void' || isRelabelling(from, to, safe)) return unchanged;
  if (to === 'text') return (value) => valueText(value, from);
  if (!isScalar(from)) return isScalar(to) ? undefined : nestedConversion(from, to, safe);
  const convert =
    from === 'text' ? textConversion(to) : (numberConversion(from, to) ?? timeConversion(from, to));
  if (!convert || !safe || !isWhole(to)) return convert;
  return (value) => {
    const whole = convert(value) as Integer | undefined;
    return whole !== undefined && fitsWidth(whole, to) ? whole : undefined;
  };
}

export function castCanFail(from: SqlType, to: SqlType): boolean {
  if (from === 'void' || to === 'text' || isRelabelling(from, to, false)) return false;
  if (!isScalar(from)) return partsOf(from).some((part, i) => castCanFail(part, partsOf(to)[i]!));
  if (isDecimal(to) && isExactNumber(from)) {
    const { precision, scale } = decimalFor(from);
    return to.scale < scale || to.precision - to.scale < precision - scale;
  }
  if (from === 'text') return to !== 'binary';
  if (isFloating(to) || to === 'boolean') return false;
  return isNumeric(from) || isDecimal(to);
}

const SPELLINGS: Partial<Record<DataType, string>> = {
  date: ' (dates are written 2024-03-27; to_date takes a pattern for others)',
  timestamp: ' (timestamps are written 2024-03-27 02:30:00; to_timestamp takes a pattern)',
};

/** A type as a message names it. */
export function typeInWords(type: SqlType): string {
  if (type === 'void') return 'NULL';
  return typeof type === 'string' || isArray(type) ? typeWord(type) : sqlTypeName(type);
}

export function castProblem(value: Value, from: SqlType, to: SqlType): string {
  const text = valueText(value, from);
  const shown = from === 'text' ? quote(text) : text;
  return `The ${typeWord(from)} ${shown} cannot be cast to ${typeInWords(to)}${SPELLINGS[typeWord(to)] ?? ''}.`;
}
