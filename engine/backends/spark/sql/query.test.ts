// What the SQL looks like. That it gives the right rows is tested on a cluster, in test/spark.
import { expect, it } from 'vitest';
import { parseJob, planJob } from '../../../jobs/index.ts';
import { querySql } from './query.ts';
import { viewsOf } from './views.ts';

const fields = [
  { name: 'City', type: 'text' },
  { name: 'Price (€)', type: 'number' },
  { name: 'city!', type: 'integer' },
];

function written(sql, params = {}) {
  const query = planJob(parseJob(sql), { tables: { input: fields }, params });
  return querySql(query, viewsOf({ input: { kind: 'stored', table: { fields } } }));
}

it('writes one SELECT where one will do, with plain and distinct names', () => {
  expect(written('SELECT City, `Price (€)` * 0.5 AS half FROM input WHERE `city!` > 1')).toBe(
    'SELECT `city`, (`price` * 0.5D) AS `half`\nFROM `input`\nWHERE (`city_2` > 1L)',
  );
});

it("breaks ties by the rows' order in the file", () => {
  expect(written('SELECT City FROM input ORDER BY City DESC NULLS FIRST LIMIT 3')).toContain(
    'ORDER BY `city` DESC NULLS FIRST, `_row`\nLIMIT 3',
  );
});

it('lets no name or value out of its quotes', () => {
  const sql = written('SELECT :text AS `x``; DROP TABLE t` FROM input', {
    text: "\\' ${env:HOME}\n",
  });
  expect(sql).toBe("SELECT '\\\\\\' \\u0024{env:HOME}\\u000a' AS `x_drop_table_t`\nFROM `input`");
});
