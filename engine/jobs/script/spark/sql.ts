// A script as two TRANSFORM steps, with a sorting shuffle between them.
import { gzipSync } from 'node:zlib';
import { QueryWriter } from '../../../backends/spark/sql/query.ts';
import { textLiteral } from '../../../backends/spark/sql/spelling.ts';
import type { Views } from '../../../backends/spark/sql/views.ts';
import { StagelightError } from '../../../model/errors.ts';
import type { Query } from '../../../plan/logical/logical.ts';

export const TABS = "ROW FORMAT DELIMITED FIELDS TERMINATED BY '\\t'";
/** Linux takes 128 KB in one argument. */
const LONGEST_COMMAND = 120_000;

/** A shell command that holds a whole program, so no file has to reach the executors. */
export function inlineCommand(program: string): string {
  const packed = gzipSync(program).toString('base64');
  if (packed.length > LONGEST_COMMAND) {
    const message =
      'The script and its parameters are too long to send to Spark. Move data out of them.';
    throw new StagelightError('limit-exceeded', message);
  }
  return `node -e 'eval(zlib.gunzipSync(Buffer.from("${packed}", "base64")).toString())'`;
}

/** Gives one column, with each line that the reducers wrote. */
export function scriptSql(
  query: Query,
  views: Views,
  commands: { mapper: string; reducer: string },
): string {
  const writer = new QueryWriter(query, views);
  const { steps } = writer;
  const { columns, from } = steps.named(writer.select(query.root, false));
  const values = columns.map((column) => `CAST(${column} AS STRING)`).join(',\n  ');
  const records = steps.add(
    `SELECT to_json(array(\n  ${values}\n)) AS record\nFROM ${from}`,
    'records',
  );
  const mapped = steps.add(
    `SELECT TRANSFORM(record) ${TABS}\nUSING ${textLiteral(commands.mapper)}\n` +
      `AS (sort_key, key, value) ${TABS}\nFROM ${records}`,
    'mapped',
  );
  // A key's values keep the order in which they were emitted, however the shuffle fetches them.
  const shuffled = steps.add(
    `SELECT *, monotonically_increasing_id() AS emitted\nFROM ${mapped}\n` +
      'DISTRIBUTE BY sort_key SORT BY sort_key, emitted',
    'shuffled',
  );
  return steps.finish(
    `SELECT TRANSFORM(sort_key, key, value) ${TABS}\nUSING ${textLiteral(commands.reducer)}\n` +
      `AS (line) ${TABS}\nFROM ${shuffled}`,
  );
}
