import type { Notice } from '../../../model/notice.ts';
import { describeFields, type SqlField } from '../../../model/sql-type.ts';
import { counted, MOST_ALIKE } from '../../csv/notices/wording.ts';
import { givenType } from '../../csv/options.ts';
import { folderFields } from '../../typed/folder-columns.ts';
import { readingKey, type TableFile, type TypedReading } from '../../typed/reading.ts';
import type { Cuts } from './outline.ts';
import { countMaps, mixedPlaces, namesOf, typeOfShape, type Shape } from './shape.ts';

/** Where a file's records are: one to a line, the items of an array, or one value after another. */
export type JsonFile = TableFile &
  ({ layout: 'lines'; start: number } | { layout: 'items' | 'values'; cuts: Cuts });

export interface JsonReading extends TypedReading<JsonFile> {
  format: 'json';
  /** That of the first records, until `rows` is known. Its fields are the first columns. */
  shape: Shape;
  /** The array that holds the records, if an object wraps it. */
  records?: string;
  /** The notices that hold whatever the records turn out to be. */
  layoutNotices: Notice[];
  /** How many lines `bad-rows=skip` left out, and what is wrong with the first. */
  skipped?: { count: number; first: string };
  limits: { columns: number; fieldBytes: number };
}

type Facts = Omit<JsonReading, 'fields' | 'schema' | 'notices' | 'key'>;

/** Works out the columns, and what there is to say of them. */
export function withColumns(facts: Facts): JsonReading {
  const { shape, parts, options, layoutNotices, skipped } = facts;
  const notices = [...layoutNotices];
  const own = namesOf(shape).map((name, i): SqlField => {
    const field = shape.fields![i]![1];
    const chosen = givenType(options, name);
    for (const { path, holds } of chosen ? [] : mixedPlaces(field, name).slice(0, MOST_ALIKE)) {
      const message = `${path} holds ${holds}, so it is text, with each value as it is written.`;
      notices.push({ code: 'mixed-types', message, column: name });
    }
    return { name, type: chosen ?? typeOfShape(field) };
  });
  if (skipped) {
    const message = `Skipped ${counted(skipped.count, 'broken line')}. The first: ${skipped.first}`;
    notices.push({ code: 'bad-rows-skipped', message });
  }
  const schema = [...own, ...folderFields(parts, own)];
  const key = readingKey(parts, options, schema, countMaps(shape));
  return { ...facts, schema, fields: describeFields(schema), notices, key };
}
