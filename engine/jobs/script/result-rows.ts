import type { Batch, Value } from '../../columns/batch.ts';
import { columnOf } from '../../columns/values.ts';
import { isNumeric } from '../../model/data-type.ts';
import { arrayOf, itemType } from '../../model/sql-type.ts';
import { StagelightError } from '../../model/errors.ts';
import { DEFAULT_LIMITS } from '../../model/limits.ts';
import { blankArray } from './harness/blank-array.ts';
import type { Json, Row } from './harness/protocol.ts';
import { asType, NOTHING_YET, widen, type EmittedType, type ScriptField } from './result-fields.ts';

/** Objects, and arrays that are not flat, become their JSON. */
function typeOf(value: Json): EmittedType {
  if (value === null) return NOTHING_YET;
  if (typeof value === 'number')
    return { type: Number.isSafeInteger(value) ? 'integer' : 'number' };
  if (typeof value === 'boolean') return { type: 'boolean' };
  if (!Array.isArray(value) || value.some((item) => typeof item === 'object' && item !== null)) {
    return { type: 'text' };
  }
  const item = value.map(typeOf).reduce(widen, NOTHING_YET);
  return { ...item, type: arrayOf(itemType(item.type)) };
}

/** Whether a value plainly leaves its column's type as it is. */
function fits(value: Json, { type, isBlank }: EmittedType): boolean {
  if (value === null) return true;
  if (typeof value === 'string') return type === 'text' && !isBlank;
  return type === 'integer' ? Number.isSafeInteger(value) : type === typeof value;
}

interface EmittedColumn {
  type: EmittedType;
  /** Those of the batch at hand. */
  values: Json[];
}

/** Turns the rows that one reducer emits into batches, finding their columns as it goes. */
export class EmittedRows {
  private readonly columns = new Map<string, EmittedColumn>();

  /** Those of all rows so far. */
  get fields(): ScriptField[] {
    return Array.from(this.columns, ([name, { type }]) => ({ name, ...type }));
  }

  /** The batch has the `fields` as they stand after it; `conformBatch` brings it to later ones. */
  toBatch(rows: readonly Row[]): Batch {
    const { length } = rows;
    for (const column of this.columns.values()) column.values = blankArray(length);
    for (let index = 0; index < length; index++) this.add(rows[index]!, index, length);
    const columns = Array.from(this.columns.values(), ({ type: { type }, values }) => {
      const isReady = type === 'boolean' || isNumeric(type);
      return columnOf(type, (isReady ? values : values.map((one) => asType(one, type))) as Value[]);
    });
    return { length, columns };
  }

  private add(row: Row, index: number, length: number): void {
    for (const name in row) {
      if (!Object.prototype.hasOwnProperty.call(row, name)) continue;
      const value = row[name]!;
      const column = this.columns.get(name) ?? this.addColumn(name, length);
      if (!fits(value, column.type)) column.type = widen(column.type, typeOf(value));
      column.values[index] = value;
    }
  }

  private addColumn(name: string, length: number): EmittedColumn {
    if (this.columns.size === DEFAULT_LIMITS.columns) {
      const message = `The script emitted more than ${DEFAULT_LIMITS.columns} different columns. Put what varies in a value, not in a name.`;
      throw new StagelightError('limit-exceeded', message);
    }
    const column = { type: NOTHING_YET, values: blankArray<Json>(length) };
    this.columns.set(name, column);
    return column;
  }
}
