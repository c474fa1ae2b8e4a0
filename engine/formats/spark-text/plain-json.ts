// The fast path for JSON. Where every record is a sound object and no place mixes types, the workbench's
// reader, which has a kernel, gives what Spark would. Spark only puts fields in the order of their names.
import { isSet, type Options } from '../../expressions/documents/options.ts';
import { sameType, type SqlType } from '../../model/sql-type.ts';
import type { Reading } from '../files.ts';
import { Seen } from '../json/read/kernel/shared.as.ts';
import { withColumns, type JsonReading } from '../json/read/reading.ts';
import { namesOf, type Shape } from '../json/read/shape.ts';

const IDLE_OPTIONS = ['multiline', 'mode', 'inferschema', 'header', 'path', 'samplingratio'];
const [WIDE, OBJECT]: number[] = [Seen.Wide, Seen.Object];
const NUMBERS = Seen.Integer | Seen.Fraction;
const WHOLE_NUMBERS = Seen.Integer | Seen.Long;

export const hasPlainOptions = (options: Options) =>
  [...options.keys()].every((name) => IDLE_OPTIONS.includes(name));

function isPlain(shape: Shape): boolean {
  const { seen, fields = [], entry, item } = shape;
  const isOneKind = (seen & (seen - 1)) === 0 || seen === NUMBERS || seen === WHOLE_NUMBERS;
  const names = namesOf(shape);
  return (
    isOneKind &&
    seen !== WIDE &&
    !entry &&
    (seen !== OBJECT || fields.length > 0) &&
    fields.every(([key, field], i) => key === names[i] && isPlain(field)) &&
    (!item || isPlain(item))
  );
}

/** Of a reading that is still a guess, this says whether it is worth confirming. */
export function isPlainJson(reading: Reading, options: Options): reading is JsonReading {
  if (reading.format !== 'json' || reading.records !== undefined) return false;
  const layout = isSet(options, 'multiLine') ? 'items' : 'lines';
  return (
    reading.leftOut.length === 0 &&
    reading.parts.every((part) => part.layout === layout) &&
    reading.schema.length === reading.shape.fields?.length &&
    reading.shape.seen === OBJECT &&
    isPlain(reading.shape)
  );
}

function byName({ fields, item, ...shape }: Shape): Shape {
  const sorted = fields?.toSorted(([a], [b]) => +(a > b) - +(a < b));
  return {
    ...shape,
    fields: sorted?.map(([key, field]) => [key, byName(field)]),
    item: item && byName(item),
  };
}

export const inSparksOrder = (reading: JsonReading) =>
  withColumns({ ...reading, shape: byName(reading.shape) });

/** Whether `try_cast` of a column gives what Spark would read for the type that a schema declares. */
export function castsAsRead(found: SqlType, declared: SqlType): boolean {
  if (found === 'integer') return ['int32', 'integer', 'number'].includes(declared as string);
  return sameType(found, declared);
}
