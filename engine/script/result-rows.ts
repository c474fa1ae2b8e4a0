import type { Batch, Value } from '../columns/batch.ts';
import { columnOf } from '../columns/values.ts';
import { arrayOf, itemType } from '../model/data-type.ts';
import { StagelightError } from '../model/errors.ts';
import { DEFAULT_LIMITS } from '../model/limits.ts';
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

/** Turns the rows that one reducer emits into batches, finding their columns as it goes. */
export class ResultRows {
  private readonly types = new Map<string, EmittedType>();

  /** Those of all rows so far. */
  get fields(): ScriptField[] {
    return Array.from(this.types, ([name, type]) => ({ name, ...type }));
  }

  /** The batch has the `fields` as they stand after it; `conformBatch` brings it to later ones. */
  toBatch(rows: readonly Row[]): Batch {
    const { types } = this;
    for (const row of rows) {
      for (const name of Object.keys(row)) {
        types.set(name, widen(types.get(name) ?? NOTHING_YET, typeOf(row[name]!)));
      }
      if (types.size > DEFAULT_LIMITS.columns) {
        const message = `The script emitted more than ${DEFAULT_LIMITS.columns} different columns. Put what varies in a value, not in a name.`;
        throw new StagelightError('limit-exceeded', message);
      }
    }
    const columns = this.fields.map(({ name, type }) => {
      const values = rows.map((row) => asType(Object.hasOwn(row, name) ? row[name] : null, type));
      return columnOf(type, values as Value[]);
    });
    return { length: rows.length, columns };
  }
}
