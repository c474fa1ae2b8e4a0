import type { Value } from '../../columns/batch.ts';
import { batchOf } from '../../columns/values.ts';
import { merged, typeOfJson } from '../../expressions/documents/inference.ts';
import { isBlank, parseJson } from '../../expressions/documents/json-parse.ts';
import { jsonRecordsReader, leniencyOf } from '../../expressions/documents/json-read.ts';
import { corruptField } from '../../expressions/documents/options.ts';
import { fail, quote } from '../../expressions/failure.ts';
import { isArray, isStruct, structOf, type SqlType } from '../../model/sql-type.ts';
import { modeOf, type RecordReader, type RecordSurvey, type SparkText } from './table.ts';

function refuseMalformed(text: string): never {
  fail(`The JSON ${quote(text)} is malformed or misfits the schema, and the mode is FAILFAST.`);
}

/** A record is an object, or an array of them. */
export function jsonRows(table: SparkText, columns: number[]): RecordReader {
  const fields = columns.map((column) => table.fields[column]!);
  const corrupt = corruptField(structOf(fields), table.options);
  const read = jsonRecordsReader(structOf(fields), table.options);
  const mode = modeOf(table);
  return {
    read(records) {
      const all: Value[][] = [];
      for (const record of records) {
        if (isBlank(record)) continue;
        const { rows, isFaulty } = read(record);
        if (isFaulty && mode === 'FAILFAST') refuseMalformed(record);
        if (isFaulty && mode === 'DROPMALFORMED') continue;
        for (const row of rows)
          all.push(isFaulty && corrupt >= 0 ? row.with(corrupt, record) : row);
      }
      return batchOf(
        fields.map(({ type }) => type),
        all,
      );
    },
  };
}

export function jsonSurvey(table: SparkText): RecordSurvey {
  const { options } = table;
  const leniency = leniencyOf(options);
  const name = options.get('columnnameofcorruptrecord') ?? '_corrupt_record';
  const corrupt = structOf(modeOf(table) === 'PERMISSIVE' ? [{ name, type: 'text' }] : []);
  let type: SqlType = structOf([]);
  return {
    add(records) {
      for (const record of records) {
        if (isBlank(record)) continue;
        const json = parseJson(record, leniency);
        const found = json === undefined ? 'text' : typeOfJson(json, options);
        const row = isArray(found) ? found.item : found;
        const isSound = isStruct(row) || (isArray(found) && row === 'void');
        if (!isSound && modeOf(table) === 'FAILFAST') refuseMalformed(record);
        type = merged(type, isSound ? row : corrupt);
      }
    },
    type: () => type,
  };
}
