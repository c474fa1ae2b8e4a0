import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { functionExamples } from '../../engine/expressions/index.ts';
import { difference, resultRows } from '../queries/query-files.ts';
import { requestOf, runOnSpark, setUpEngines } from './both-engines.ts';

const { engine } = setUpEngines();
const BATCH = 40;

const isError = ({ expected }) => expected?.error !== undefined;
const examples = functionExamples().filter((example) => !isError(example));

/** Unoptimised, or the local engine would fold the expressions before Spark saw them. */
function selecting(some) {
  const items = some.map(({ sql }, i) => `${sql} AS c${i}`);
  return requestOf(`SELECT ${items.join(', ')}`, undefined, { optimize: false });
}

const evaluate = async (some) => (await runOnSpark(engine, selecting(some))).rows[0];

/** A batch that fails is halved until the expression at fault stands alone. */
async function mismatches(some) {
  try {
    const row = await evaluate(some);
    return some.flatMap(({ sql, expected }, i) =>
      typeof row[i] !== typeof expected || difference([[row[i]]], [[expected]], true)
        ? [`${sql}: Spark gives ${JSON.stringify(row[i])}, not ${JSON.stringify(expected)}`]
        : [],
    );
  } catch (error) {
    if (some.length === 1) return [`${some[0].sql}: ${error.message}`];
    const half = some.length >> 1;
    return [...(await mismatches(some.slice(0, half))), ...(await mismatches(some.slice(half)))];
  }
}

describe("the function table's examples", () => {
  const batches = Array.from({ length: Math.ceil(examples.length / BATCH) }, (_, i) => {
    const some = examples.slice(i * BATCH, (i + 1) * BATCH);
    return { from: some[0].name, to: some.at(-1).name, some };
  });

  it.concurrent.each(batches)('from $from to $to give the same values', async ({ some }) => {
    expect(await mismatches(some)).toEqual([]);
  });

  it.concurrent.each(functionExamples().filter(isError))(
    '$sql fails on Spark too',
    async (example) => {
      await expect(evaluate([example])).rejects.toMatchObject({
        message: expect.not.stringMatching(/PARSE_SYNTAX|UNRESOLVED|UNEXPECTED_INPUT_TYPE/),
      });
    },
  );
});

it('agrees with Spark on awkward arguments', async () => {
  const text = readFileSync(new URL('edge-expressions.txt', import.meta.url), 'utf8');
  const expressions = text
    .trim()
    .split('\n')
    .map((sql) => ({ sql }));
  const [row] = resultRows((await engine.run(selecting(expressions))).results.result);
  expect(await mismatches(expressions.map(({ sql }, i) => ({ sql, expected: row[i] })))).toEqual(
    [],
  );
});
