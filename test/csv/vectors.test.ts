// The kernels take several rows at a time, and choose their loops by what a column has shown so far.
// Long columns of mostly plain values, with odd ones among them, reach every loop.
import { afterAll, expect, test } from 'vitest';
import { batchCells } from '../../engine/columns/cells.ts';
import { previewRows } from '../../engine/formats/csv/index.ts';
import { Random } from '../../engine/formats/samples/random.ts';
import { read, removeFolder } from './read.ts';

afterAll(removeFolder);

const random = new Random(11);
const pick = (choices) => choices[random.below(choices.length)];
const digits = (count) => Array.from({ length: count }, () => random.below(10)).join('');
const whole = (most) =>
  random.chance(0.1) ? '0' : 1 + random.below(9) + digits(random.below(most));
const sign = () => pick(['', '', '-']);
const sometimes = (odd, usual) => () => (random.chance(0.02) ? pick(odd) : usual());

/** Reads the columns by the kernels, checks them against the plain reader, and gives their types. */
async function typesOf(rows, columns, delimiter = ';') {
  const lines = Array.from({ length: rows }, (_, row) => columns.map((make) => make(row)));
  const text = [columns.map((_, i) => `c${i}`), ...lines].map((line) => line.join(delimiter));
  const table = await read(`${text.join('\n')}\n`, {}, 2 ** 26);
  const plain = batchCells(previewRows(table.reading, Infinity), table.reading.fields);
  expect(table.rows.length).toBe(rows);
  const same = (cells, row) => cells.every((cell, i) => Object.is(cell, plain[row][i]));
  expect(table.rows.filter((cells, row) => !same(cells, row)).slice(0, 3)).toEqual([]);
  return table.types;
}

test('integers of every length', async () => {
  const odd = ['', 'NA', '-', '-0', '+5', ' 7', '123456789', '9007199254740991'];
  const columns = [() => whole(8), sometimes(odd, () => whole(8)), () => sign() + whole(15)];
  expect(await typesOf(20_000, columns)).toEqual(['integer', 'integer', 'integer']);
});

test.each(['.', ','])('decimals of every shape, with the mark %s', async (mark) => {
  const decimal = (most) => `${sign()}${whole(most)}${mark}${digits(1 + random.below(most))}`;
  const odd = ['', '-', '-0', `-0${mark}0`, `${mark}5`, `-${mark}5`, '1e5', '12', 'null'];
  const columns = [() => decimal(2), sometimes(odd, () => decimal(7)), () => decimal(10)];
  expect(await typesOf(20_000, columns)).toEqual(['number', 'number', 'number']);
});

test('one value that is no number makes its column text, wherever it lies in a vector', async () => {
  const odd = [
    '007',
    '-01',
    '00',
    '1:',
    ':1',
    '1/',
    '1-1',
    '--1',
    '1.2.3',
    '01.5',
    '1x345678',
    '-.',
  ];
  const columns = odd.flatMap((value, i) =>
    [() => whole(3), () => `${whole(2)}.${digits(2)}`].map(
      (usual) => (row) => (row === 4000 + i ? value : usual()),
    ),
  );
  expect(new Set(await typesOf(4100, columns))).toEqual(new Set(['text']));
});

test('text of every length, with few and with many distinct values', async () => {
  const word = (kinds, longest) => () => {
    const kind = random.below(kinds);
    return `k${kind}`.padEnd(kind % longest, '\0x'[kind % 2]) + pick(['', '', '\0']);
  };
  const columns = [word(40, 15), word(300, 40), word(9000, 15), word(9000, 18), word(9000, 40)];
  const rare = sometimes(['', 'a text that is too long to have a key', '"a;b"'], word(9000, 12));
  const first = (make) => (row) => (row < 2000 ? `k${row % 7}` : make());
  const types = await typesOf(60_000, [...columns, rare].map(first));
  expect(new Set(types)).toEqual(new Set(['text']));
});

test('rows that are nearly all separators', async () => {
  const columns = Array.from({ length: 40 }, (_, i) => () => (i === 0 ? '1' : pick(['', '', '2'])));
  expect(new Set(await typesOf(9000, columns, ','))).toEqual(new Set(['integer']));
});
