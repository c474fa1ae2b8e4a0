import { Trait } from '../kernel/shared.as.ts';
import type { Reading } from '../reading.ts';
import { isUndecided } from './evidence.ts';
import {
  columnTraits,
  hasOpenDecimal,
  hasOpenOrder,
  provedDecimal,
  provedOrder,
  testimony,
} from './typing.ts';

/** The kinds of value whose spelling these columns leave open, and that no column has proved. */
function openKinds(reading: Reading, columns: number[]): number {
  const { options } = reading;
  let kinds = 0;
  for (const source of reading.sources) {
    const file = testimony([source]);
    const traits = columns.map((column) => source.traits[column]!).filter(isUndecided);
    if (!options.dates && !provedOrder(file) && traits.some(hasOpenOrder)) kinds |= Trait.Date;
    if (!options.decimal && !provedDecimal(file) && traits.some(hasOpenDecimal)) {
      kinds |= Trait.Number;
    }
  }
  return kinds;
}

/**
 * The columns to look at when `columns` are asked for. Others join them only where they could
 * change the answer: to prove a date order or a decimal mark, or to check a row of totals.
 */
export function examinedColumns(reading: Reading, columns: number[]): number[] {
  const open = openKinds(reading, columns);
  const hasTotals = reading.rows === undefined && reading.sources.some((source) => source.totals);
  const examined = new Set(columns);
  if (!open && !hasTotals) return [...examined];
  reading.columns.forEach(({ confirmed }, column) => {
    const traits = columnTraits(reading, column);
    const couldProve = open && !confirmed && (traits === 0 || traits & open);
    if (isUndecided(traits) && (couldProve || hasTotals)) examined.add(column);
  });
  return [...examined];
}
