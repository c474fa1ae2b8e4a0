import { expect, it } from 'vitest';
import { expectSameOnBoth, requestOf, runOnSpark, setUpEngines } from './both-engines.ts';

const { engine, newEngine, sample } = setUpEngines({ trustScripts: true });
const printedBy = ({ events }) =>
  events.flatMap((event) => (event.type === 'printed' ? event.text : [])).join('');

it('gives what the local engine gives, with files, tables, the cache and shared variables', async () => {
  const source = `export default function main(sc) {
    const seen = sc.accumulator(0), unit = sc.broadcast(new Map([['\\t', 2]]));
    const lines = sc.textFile('input', 2).map((line) => (seen.add(1), line.split(','))).cache();
    const sizes = lines.map(([id]) => [id % 3 || 0, unit.value.get('\\t')]).reduceByKey((a, b) => a + b);
    const first = sc.sql('SELECT min(sale_id) AS id FROM input').map(({ id }) => [id % 3, id]);
    sizes.leftOuterJoin(first).map(([rest, [size, id]]) => ({ rest, size, id })).createOrReplaceTempView('sizes');
    lines.foreachPartition((all) => console.log([...all].length));
    console.log(seen.value, sc.sql('SELECT sum(size) AS total FROM sizes').collect());
  }`;
  const { local, spark } = await expectSameOnBoth(
    engine,
    requestOf(source, await sample('sales', 20_000)),
  );
  expect(printedBy(spark)).toBe(printedBy(local));
  expect(printedBy(spark)).toMatch(/^\d+\n\d+\n20001 \[ \{ total: 40002 \} \]\n$/);
  const stages = spark.events.flatMap((event) =>
    event.type === 'stages-planned' ? event.stages : [],
  );
  expect(stages.map(({ name }) => name).join()).toContain('reduceByKey at line 4');
});

const FAILING =
  "export default (sc) =>\n  sc.range(2).foreach(() => {\n    throw new Error('no such luck');\n  });";

it('fails with its own line and message', async () => {
  await expect(runOnSpark(engine, requestOf(FAILING))).rejects.toThrow(
    'A task failed at line 3: no such luck',
  );
});

it('is refused unless scripts are trusted', async () => {
  await expect(runOnSpark(newEngine({ trustScripts: false }), requestOf(FAILING))).rejects.toThrow(
    '--trust-scripts',
  );
});
