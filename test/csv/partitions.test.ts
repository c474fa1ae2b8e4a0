import { afterAll, expect, test } from 'vitest';
import { columnKey } from '../../engine/formats/csv/index.ts';
import { fileOf, open, read, removeFolder, scan } from './read.ts';

afterAll(removeFolder);

const quoted = (notes) =>
  `id,note\n${notes.map((note, i) => `${i},"${note.replaceAll('"', '""')}"\n`).join('')}`;

test.each([
  [
    'lines that look like records',
    Array(600).fill(`log "A":\n${'1,pasted\n'.repeat(20)}end`),
    64,
    1,
  ],
  ['fields longer than a guess looks back', Array(4).fill('1,pasted\n'.repeat(30_000)), 5000, 3],
  ['nothing but ambiguous quotes', Array(4000).fill(`\n${'1,x\n'.repeat(9)}`), 997, 5],
])('boundaries settle in few rounds among %s', async (_, notes, partitionBytes, mostRounds) => {
  const { rows, rounds } = await read(quoted(notes), {}, partitionBytes);
  expect(rows).toEqual(notes.map((note, i) => [i, note]));
  expect(rounds).toBeLessThanOrEqual(mostRounds);
});

test('text keeps one code however the dictionary grows, until it proves all distinct', async () => {
  const lines = Array.from({ length: 60_000 }, (_, i) => [
    `${'long '.repeat(i % 10)}k${i % 9000}`,
    `u${i}`,
  ]);
  const { rows, chunks } = await read(`name,code\n${lines.join('\n')}\n`, {}, 2 ** 24);
  expect(rows).toEqual(lines);
  expect(chunks[0].columns[0].dictionary.offsets).toHaveLength(9001);
});

test('very wide rows', async () => {
  const row = Array.from({ length: 9000 }, (_, i) => 1_000_000 + i);
  const { rows } = await read([row.map((n) => `c${n}`), row, row, row].join('\n'));
  expect(rows).toEqual([row, row, row]);
});

test('any columns in any order, or none', async () => {
  const reading = await open(fileOf('a,b,c\n1,"x""y",2.5\n'));
  expect(scan(reading, 64, ['c', 'b', 'b']).rows).toEqual([[2.5, 'x"y', 'x"y']]);
  expect(scan(reading, 64, []).rows).toEqual([[]]);
});

test("a column's key changes with what would change its values, and with nothing else", async () => {
  const path = fileOf('a,b\n03/04/2024,1\n');
  const key = async (options, file = path) => columnKey(await open(file, options), 0);
  expect(await key({ 'type.b': 'text' })).toBe(await key({}));
  expect(await key({ dates: 'dmy' })).not.toBe(await key({}));
  expect(await key({}, fileOf('a,b\n03/04/2024,1\n'))).not.toBe(await key({}));
});

test('a chunk with many distinct texts runs on, and keeps the rows that it had', async () => {
  const pad = 'x'.repeat(100);
  const lines = Array.from({ length: 200_000 }, (_, i) => [
    `k${(i * 7919) % 10_000}`,
    i % 5 ? i : null,
    pad,
  ]);
  const reading = await open(fileOf(`key,n,pad\n${lines.join('\n')}\n`));
  const { rows, chunks } = scan(reading, 2 ** 26, ['key', 'n']);
  expect(chunks).toHaveLength(1);
  expect(rows.filter(([key, n], i) => key !== lines[i][0] || n !== lines[i][1])).toEqual([]);
});
