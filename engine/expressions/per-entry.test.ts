import { expect, test } from 'vitest';
import { dictionaryOf } from '../columns/dictionary.ts';
import { Rows, selectAll } from '../columns/rows.ts';
import { columnValues } from '../columns/values.ts';
import { withScratch } from '../kernels/arena.ts';
import { compileEvaluator } from './compile.ts';
import { column, literal } from './tree.ts';

test('results for each entry stay right after those of other expressions have taken their room', () => {
  const texts = Array.from({ length: 100 }, (_, i) => (i ? `t${i}` : ''));
  const codes = Int32Array.from({ length: 300 }, (_, i) => (i * 7) % 100);
  const nulls = Uint8Array.from(codes, (_, i) => +(i % 11 === 3));
  const batch = {
    length: 300,
    columns: [{ kind: 'text', codes, dictionary: dictionaryOf(texts), nulls }],
  };
  const evaluators = texts.map((text) =>
    compileEvaluator({
      kind: 'call',
      name: '=',
      args: [column(0, 'text'), literal(text, 'text')],
      type: 'boolean',
    }),
  );
  for (let round = 0; round < 3; round++) {
    evaluators.forEach((evaluate, wanted) => {
      const got = withScratch((scratch) =>
        columnValues(evaluate(new Rows(selectAll(batch), scratch))),
      );
      expect(got).toEqual(Array.from(codes, (code, i) => (nulls[i] ? null : code === wanted)));
    });
  }
});
