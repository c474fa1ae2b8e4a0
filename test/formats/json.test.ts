import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { isStagelightError } from '../../engine/model/errors.ts';
import { localRuns } from '../local-runs.ts';
import { fileOf, folderOf, readTable } from './tables.ts';

const { engine, folder, run } = localRuns();
const read = (content, options = {}, name = 'data.json') =>
  readTable(fileOf(folder, name, content), options);
const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const RECORDS = [
  { a: 1, b: 'x, "]}' },
  { b: 'é😀', a: 2 },
];
const ROWS = [
  [1, 'x, "]}'],
  [2, 'é😀'],
];

test.each([
  ['lines', lines(RECORDS)],
  [
    'lines with a mark, CRLF and blanks',
    `\ufeff\r\n${lines(RECORDS).replaceAll('\n', '\r\n\r\n')}`,
  ],
  ['an array', JSON.stringify(RECORDS)],
  [
    'an array with an item on each line',
    `[${RECORDS.map((r) => JSON.stringify(r)).join(',\n')}\n]`,
  ],
  ['indented values', RECORDS.map((record) => JSON.stringify(record, null, 2)).join('\n')],
  ['values run together', lines(RECORDS).replaceAll('\n', '')],
  [
    'a wrapped array',
    JSON.stringify({ tags: ['t'], page: { rows: RECORDS }, links: [{}] }, null, 1),
  ],
  ['gzip', gzipSync(lines(RECORDS))],
  ['UTF-16', Buffer.from(`\ufeff${lines(RECORDS)}`, 'utf16le')],
])('%s give the same rows', async (_, content) => {
  expect(await read(content)).toMatchObject({ columns: ['a bigint', 'b string'], rows: ROWS });
});

test('an object is unwrapped with a notice, unless it is a line of JSON lines', async () => {
  const text = JSON.stringify({ id: 7, items: RECORDS, more: [{ c: 1 }] });
  expect((await read(text)).notices[0]).toMatch(/array items.*also name more.*records=\./);
  expect((await read(text, { read: { records: 'more' } })).rows).toEqual([[1]]);
  expect((await read(text, { read: { records: '.' } })).rows[0][0]).toBe(7);
  expect((await read(text, {}, 'one.jsonl')).rows[0][0]).toBe(7);
  await expect(read(text, { read: { records: 'x' } })).rejects.toThrow('arrays are: items, more');
});

test.each([
  [['1', '2.5', '1e2', 'NaN'], 'double', [1, 2.5, 100, 'NaN']],
  [['-9223372036854775808', '1'], 'bigint', ['-9223372036854775808', 1]],
  [['18446744073709551615', 'null'], 'decimal(38,0)', ['18446744073709551615', null]],
  [['9007199254740993', '0.5'], 'string', ['9007199254740993', '0.5']],
  [['1.50', '"x"', '{"b": [1]}', 'true'], 'string', ['1.50', 'x', '{"b": [1]}', 'true']],
  [['[]', '[[1], null]'], 'array<array<bigint>>', [[], [[1], null]]],
  [['{"x":[1,2],"y":1,"x":[3]}'], 'struct<x:array<bigint>,y:bigint>', [{ x: [3], y: 1 }]],
  [['{"id":1,"ID":2}'], 'struct<id:bigint,ID_2:bigint>', [{ id: 1, ID_2: 2 }]],
])('%j are %s', async (values, type, cells) => {
  const table = await read(values.map((value) => `{"a":${value}}\n`).join(''), {}, 'a.jsonl');
  expect(table).toMatchObject({ columns: [`a ${type}`], rows: cells.map((cell) => [cell]) });
});

const MANY = 30_000;
const early = (i) => ({ id: i, n: i, tags: [], byId: {}, pad: 'x'.repeat(20) });

test.each([
  [{ late: true }, 'late', true],
  [{ n: 0.5 }, 'n', 0.5],
  [{ n: 'none' }, 'n', 'none'],
  [{ tags: ['t'] }, 'tags', ['t']],
  [{ byId: Object.fromEntries(range(600, (i) => [`k${i}`, 'v'])) }, 'byId.k599', 'v'],
])('what only the last record has is read (%#)', async (last, column, value) => {
  const records = [...range(MANY, early), { ...last, id: MANY }];
  for (const text of [lines(records), JSON.stringify({ records })]) {
    const input = { kind: 'files', files: [fileOf(folder, 'late.json', text)] };
    const sql = `SELECT count(*), max_by(${column}, id) FROM input`;
    const { rows, error } = await run(sql, input, { settings: { partitionSize: 300_000 } });
    expect(error ?? rows).toEqual([[MANY + 1, value]]);
  }
});

test('a folder gives columns for its names, and a column takes a chosen type', async () => {
  const input = folderOf(folder, {
    _SUCCESS: '',
    'year=2023/part-00000.json': '{"day":"2023-05-01","items":[{"n":1}]}\n',
    'year=2024/part-00000.json.gz': gzipSync('{"day":null}\n'),
    'year=2024/part-00001.json': '',
  });
  expect(await readTable(input, { read: { 'type.day': 'date' } })).toMatchObject({
    columns: ['day date', 'items array<struct<n:bigint>>', 'year bigint'],
    rows: [
      ['2023-05-01', [{ n: 1 }], 2023],
      [null, null, 2024],
    ],
  });
});

test('a table has a preview and profiles', async () => {
  const reading = await engine.open([fileOf(folder, 'a.jsonl', lines(range(MANY, early)))]);
  expect(await engine.preview(reading, 1)).toEqual([[0, 0, [], {}, 'x'.repeat(20)]]);
  const { rows, profile } = await engine.load(reading);
  expect([rows, profile[0].max]).toEqual([MANY, MANY - 1]);
});

test.each([
  ['{"a":1}\n{"a":2,}\n{"a":3}\n', 'line 2 has "}" where a key'],
  ['{"a":"cut\n{"a":2}\n', 'line 1 ends where a closing quote'],
  ['[{"a":1},\n{"a":2}', 'line 2 is its last, and leaves a bracket'],
  ['[{"a":1}\n{"a":2}]', 'line 2 has "{" where a comma'],
  ['[{"a":1},]', 'a comma after the last record'],
  ['[{"a":1}] x', 'line 1 has "x"'],
  ['// exported\n{"a":1}\n', 'line 1 has "/" where a value'],
  ['[]', 'no records with fields'],
  [`{"a":1}\n{"a":${'['.repeat(100_000)}\n`, 'deeper than the limit of 64 levels, in line 2'],
  ['['.repeat(100_000), 'deeper than the limit of 64'],
])('broken JSON is refused (%#)', (text, message) => expect(read(text)).rejects.toThrow(message));

test('a skipped line leaves no trace', async () => {
  const text = '{"a":[1]}\n{"a":["x"],"b":tru}\n{"a":[3]}';
  expect(await read(text, { read: { 'bad-rows': 'skip' } })).toEqual({
    columns: ['a array<bigint>'],
    rows: [[[1]], [[3]]],
    notices: [expect.stringMatching(/Skipped 1 broken line.*line 2/)],
  });
});

test('lines are accepted just where JSON.parse accepts them, however they are split', async () => {
  const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...'{}[]",:\\-.0e u'));
  const property = fc.asyncProperty(
    fc.array(fc.jsonValue({ maxDepth: 3 }), { minLength: 1, maxLength: 4 }),
    fc.array(edit, { maxLength: 2 }),
    fc.integer({ min: 3, max: 200 }),
    async (values, edits, splitBytes) => {
      const texts = values.map((value) => JSON.stringify({ a: value }));
      for (const [at, cut, mark] of edits) {
        const from = 5 + (at % (texts[0].length - 5));
        if (texts[0].length > 6)
          texts[0] = texts[0].slice(0, from) + mark + texts[0].slice(from + cut);
      }
      const file = fileOf(folder, 'fuzz.jsonl', ['{"a":""}', ...texts].join('\n'));
      const got = await readTable(file, { splitBytes }).catch((error) => error);
      let wanted;
      try {
        wanted = texts.map((text) => JSON.parse(text).a);
      } catch {
        return void expect(isStagelightError(got)).toBe(true);
      }
      const cells = got.rows
        .slice(1)
        .map(([cell], i) => (typeof wanted[i] === 'string' ? cell : JSON.parse(cell)));
      expect(cells).toEqual(wanted);
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 400 });
});
