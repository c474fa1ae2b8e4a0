// Files that are tables to a person, though not to a plain CSV reader.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { batchCells } from '../../engine/columns/cells.ts';
import { badRows, previewRows } from '../../engine/formats/csv/index.ts';
import { fileOf, folder, open, read, removeFolder, scan } from './read.ts';

afterAll(removeFolder);

const remedyOf = ({ notices }, code) => notices.find((notice) => notice.code === code).remedy.read;
const previewOf = ({ reading }) => batchCells(previewRows(reading, 100), reading.fields);
const NAMES = ['id', 'part', 'qty'];
const ROWS = [
  [1, 'Long hinge', 4],
  [2, 'Bolt', 15],
  [3, 'Clamp', 7],
];
const joined = (mark) => [NAMES, ...ROWS].map((row) => `${row.join(mark)}\n`).join('');
const TABLE = joined(',');

// prettier-ignore
test.each([
  ...['::', '^', '~', '~|~', '||', '|~|', '@@', '¦', ':'].map((mark) => [`the delimiter ${mark}`, joined(mark), '']),
  ['a title above other marks', `Parts\n\n${joined('::')}`, 'titles-skipped'],
  ['aligned columns', 'id  part        qty\n 1  Long hinge    4\n 2  Bolt         15\n 3  Clamp         7\n', ''],
  ['aligned columns with a rule', 'Stock\n\nid part       qty\n-- ---------- ---\n1  Long hinge   4\n2  Bolt        15\n3  Clamp        7\n\n(3 rows affected)\n', 'titles-skipped footer-skipped empty-rows-skipped'],
  ['spaces and tabs', 'id   part\tqty\n1    "Long hinge"\t4\n2    Bolt\t15\n3    Clamp\t7\n', ''],
  ['a rule below the header', TABLE.replace('\n', '\n--,----,---\n'), ''],
  ['a title with more commas', `Printed on Monday, March 4, 2024, at noon\n${TABLE}`, 'titles-skipped'],
  ['a long preamble', '# a note, of sorts\n'.repeat(5000) + TABLE, 'titles-skipped'],
  ['comments among the rows', TABLE.replace('\n2', '\n# recounted\n# by Ann, Bo, and Cy\n2'), 'comments-skipped'],
  ['comments after slashes', TABLE.replace('\n2', '\n// recounted\n2'), 'comments-skipped'],
  ['a table of text above', `name,city\nA,B\nC,D\n\n${TABLE}`, 'table-chosen'],
  ['a repeated header', TABLE.replace('\n3', '\n\ufeffid,part,qty\n3'), 'headers-skipped'],
  ['a smaller table below', `${TABLE}\nStaff\nname,age\nAnn,31\n`, 'table-chosen'],
])('%s', async (_, text, codes) => {
  const table = await read(text, {}, 16);
  expect([table.names, table.rows, table.codes.join(' ')]).toEqual([NAMES, ROWS, codes]);
  expect(previewOf(table)).toEqual(ROWS);
});

describe('a delimiter of several characters', () => {
  test('is no delimiter inside quotes, and leaves the encoding alone', async () => {
    const text =
      '1::"Up::Down"::Drama|War\n2::Misérables, Les (1995)::Drama\n3::::Comedy\n4::Café Größe::War\n';
    const { rows } = await read(iconv.encode(text, 'windows-1252'));
    expect(rows.map((row) => row[1])).toEqual([
      'Up::Down',
      'Misérables, Les (1995)',
      null,
      'Café Größe',
    ]);
  });

  test('can be given, and is shown as written in a refusal', async () => {
    await expect(read('a<>b\n1<>2\n3<>4<>5\n', { delimiter: '<>' })).rejects.toThrow('  3<>4<>5');
  });

  test.each([
    ['std::vector::push,14\nstd::map::find,9\n', 2],
    ['10:00:01\n10:00:02\n10:00:03\n', 1],
    ['fe80::1\nfe80::2\nfe80::3\n', 1],
    ['https://a.example:80/x\nhttps://b.example:81/y\n', 1],
    ['a||c\n1||3\n4|5|6\n', 3],
    ['Ann:  hello there\nBo:  hi\nAnn:  how are you\n', 1],
  ])('is not seen in %j', async (text, width) =>
    expect((await read(text)).names).toHaveLength(width),
  );
});

test('a line whose value runs across aligned columns is refused', async () => {
  const text = `town        depth\n${'Port Ellen   12.5\nOban          3.0\n'.repeat(60)}Llanfairpwllgwyngyll 4\nWick          1.0\n`;
  await expect(read(text)).rejects.toThrow(
    /^Line 122 of data.csv is not in columns at 13:\n {2}Llanf/,
  );
});

test('comments and repeated headers are found far down, whichever columns are read', async () => {
  const rows = '1,Bolt,2\n'.repeat(40_000);
  const path = fileOf(
    `id,part,qty\n${rows}id,part,qty\n${rows}# so far, so, good\n#7,Nut,1\n${rows}`,
  );
  const table = scan(await open(path), 300_000, ['part']);
  expect([table.rows.length, table.codes]).toEqual([
    120_001,
    ['comments-skipped', 'headers-skipped'],
  ]);
  const kept = { ...remedyOf(table, 'comments-skipped'), ...remedyOf(table, 'headers-skipped') };
  expect(scan(await open(path, kept), 300_000, ['part']).rows).toHaveLength(120_003);
});

test.each([
  'region,2023,2023,2024,2024\n,units,revenue,units,revenue\n',
  ',2023,,2024,\nregion,units,revenue,units,revenue\n',
  'Sales,,,,\n,,,,\nregion,2023,,2024,\nregion,units,revenue,units,revenue\n',
])('a header of several rows is joined: %j', async (header) => {
  const { names, rows } = await read(`${header}North,4,10.5,5,12\nSouth,6,20,7,22.5\n`);
  expect(names).toEqual(['region', '2023 units', '2023 revenue', '2024 units', '2024 revenue']);
  expect(rows).toHaveLength(2);
});

test('each of several tables can be chosen', async () => {
  const text =
    'Calls,,\nwho,day,\nA,2024-01-02,\nB,2024-01-05,\nC,2024-01-06,\n,,\nTrips,,\nwho,to,cost\nA,Rome,400\n';
  const first = await read(text);
  expect([first.names, first.rows.length]).toEqual([['who', 'day'], 3]);
  expect((await read(text, remedyOf(first, 'table-chosen'))).rows).toEqual([['A', 'Rome', 400]]);
  await expect(read(text, { table: '3' })).rejects.toThrow('has no table 3');
});

test.each([
  ['between groups', 'N,a,4\nN,b,6\nN Total,,10\nS,c,3\nS,d,2\nS Total,,5\nGrand Total,,15\n'],
  ['first', 'Total,,15\nN,a,4\nN,b,6\nS,c,5\n'],
  ['only far down', `${'N,a,0\n'.repeat(20_000)}N,b,10\nSubtotal,,10\nS,c,5\n`],
])('totals %s are pointed out, and can be skipped', async (_, rows) => {
  const text = `region,shop,sold\n${rows}`;
  const table = await read(text, remedyOf(await read(text), 'subtotals-kept'));
  expect(table.rows.reduce((sum, row) => sum + row[2], 0)).toBe(15);
});

test.each([
  'N,a,4\nN,b,6\nN,,10\nS,c,3\nS,d,2\nS,,5\n',
  'All regions,all,15\nN,a,10\nS,b,3\nE,c,2\n',
])('totals that only their sums show are pointed out: %j', async (rows) =>
  expect((await read(`region,shop,sold\n${rows}`)).codes).toContain('subtotals-kept'),
);

test('rows are skipped for a whole word only', async () => {
  const { rows } = await read('kind,n\nConsumer,1\nSum,7\nSummer,2\n', { 'skip-rows.kind': 'sum' });
  expect(rows.map((row) => row[0])).toEqual(['Consumer', 'Summer']);
});

test('a name with "total" in it is no subtotal', async () => {
  expect((await read('film,gross\nUp,7\nBig,2\nTotal Recall,5\nJaws,8\n')).codes).toEqual([]);
});

test('baskets of any length are all rows, however late the longest comes', async () => {
  const top = 'milk,eggs\nbread\ntea,milk,jam,rice\neggs,jam,tea\n';
  const { rows, names, codes } = await read(`${top.repeat(5000)}a,b,c,d,e,f\n`);
  expect([rows.length, names.length, rows[1][0], codes]).toEqual([
    20_001,
    6,
    'bread',
    ['no-header'],
  ]);
});

// prettier-ignore
test.each([
  [['192.168.100.101', '192.168.100.102'], ['192.168.100.101', '192.168.100.102']],
  [['1.250.100.200', '12.480.300'], [1_250_100_200, 12_480_300]],
  [['111', '?', '95'], [111, null, 95]],
  [['red', '?', 'blue'], ['red', '?', 'blue']],
  [['9:05 AM', '12:30 PM', '12:10 am', '1 PM'], ['09:05', '12:30', '00:10', '13:00']],
  [['9:05:00', '', '10:00'], ['09:05:00', null, '10:00:00']],
  [['125:30', '7:15'], ['125:30', '007:15']],
  [['59:10', '1:02:03'], ['00:59:10', '01:02:03']],
])('the values %j are read as %j', async (written, values) => {
  const table = await read(`id;x\n${written.map((value, i) => `${i};${value}\n`).join('')}`);
  expect(table.rows.map((row) => row[1])).toEqual(values);
  expect(previewOf(table)).toEqual(table.rows);
});

test.each([
  ['a,x\n1,111\n2,?\n', ['integer', 'text']],
  ['1::2\n3::4\n', ['text']],
  ['a,b\n1,2\na,b\n3,4\n', ['text', 'text']],
  ['ip\n192.168.100.101\n192.168.100.102\n', ['integer']],
])("the first release's rules give %j the types that they did", async (text, types) => {
  expect((await read(text, { rules: '1' })).types).toEqual(types);
});

test('key=value folders give columns', async () => {
  const root = mkdtempSync(join(folder, 'parts-'));
  const parts = {
    'year=2023/city=S%2FP': 'sold\n5\n\n',
    'year=2024/city=__HIVE_DEFAULT_PARTITION__': 'sold\n"6"x\n7\n',
  };
  for (const [name, text] of Object.entries(parts)) {
    const path = join(root, name, 'part-0.csv');
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const table = scan(await open(root, { header: 'true' }));
  expect(table.names).toEqual(['sold', 'year', 'city']);
  expect(table.rows.map((row) => row.slice(1))).toEqual([
    [2023, 'S/P'],
    [2024, null],
    [2024, null],
  ]);
  expect(previewOf(table)).toEqual(table.rows);
});

describe('logs', () => {
  const common = '192.0.2.7 - ann [01/Mar/2024:10:00:00 +0100] "GET /a?b=1,2 HTTP/1.1" 200 512';
  const refused = '2001:db8::1 - - [01/Mar/2024:10:00:01 +0000] "\\x16\\x03" 400 -';

  test('of a web server become columns', async () => {
    const { names, rows } = await read(
      `${common} "-" "Bot; \\"new\\" (é)"\n${refused} "http://a.example/" "-"\n`,
    );
    expect(names.join()).toBe(
      'host,identity,user,time,method,path,protocol,status,bytes,referrer,user_agent',
    );
    expect(rows).toEqual([
      [
        '192.0.2.7',
        null,
        'ann',
        '2024-03-01 09:00:00',
        'GET',
        '/a?b=1,2',
        'HTTP/1.1',
        200,
        512,
        null,
        'Bot; \\"new\\" (é)',
      ],
      [
        '2001:db8::1',
        null,
        null,
        '2024-03-01 10:00:01',
        null,
        '\\x16\\x03',
        null,
        400,
        null,
        'http://a.example/',
        null,
      ],
    ]);
  });

  test('name a line of another form, which can be skipped', async () => {
    const text = `${common}\n`.repeat(9) + `disk full\n${refused}\n`;
    await expect(read(text)).rejects.toThrow(
      "Line 10 of data.csv is not in an access log's form:\n  disk full",
    );
    const { rows, reading } = await read(text, { 'bad-rows': 'skip' });
    expect([rows.length, Buffer.concat([...badRows(reading)]).toString()]).toEqual([
      10,
      expect.stringContaining('"disk full"'),
    ]);
  });

  const APPLICATION =
    '2024-03-01 10:00:00,120 INFO started\n2024-03-01 10:00:01,007 ERROR lost "a", b; c\n2024-03-01 10:00:02,000 INFO done\n';

  test.each([
    APPLICATION,
    '081109 203615 148 INFO dfs.DataNode: closing\n081109 203807 222 WARN dfs.DataNode: slow, by 5 ms\n',
    'time=10:00 level=info msg=up\ntime=10:01 level=warn msg=down\n',
    'Mar  1 10:00:00 box sshd[7]: Accepted key\nMar  1 10:00:02 box cron[9]: job a, then b\nMar  1 10:00:03 box init: up\n',
    '[Fri Mar 01 10:00:00 2024] [error] no such file\n\tat main\n[Fri Mar 01 10:00:01 2024] [notice] resuming\n',
  ])('of other kinds become lines: %j', async (text) => {
    const { names, rows, codes } = await read(text);
    expect([names, rows.flat(), codes]).toEqual([
      ['line'],
      text.trimEnd().split('\n'),
      ['log-read'],
    ]);
  });

  test.each([
    '2024-03-01 10:00:00 UTC,INFO,7\n2024-03-01 10:00:01 UTC,WARN,8\n',
    `${'a'.repeat(40)},INFO,7\n${'b'.repeat(40)},WARN,8\n`,
    '10:00:00 1.5 7\n10:00:01 2.5 8\n',
  ])('are not seen in the table %j', async (text) =>
    expect((await read(text)).names).toHaveLength(3),
  );

  test('take a pattern with named groups', async () => {
    const table = await read(APPLICATION, {
      pattern: '^(?<at>\\S+ \\S+) (?P<level>\\w+) (?<message>.*)',
    });
    expect(table.names).toEqual(['at', 'level', 'message']);
    expect(table.rows[1]).toEqual(['2024-03-01 10:00:01.007', 'ERROR', 'lost "a", b; c']);
    await expect(read(APPLICATION, { pattern: '(?<level>INFO)' })).rejects.toThrow('Line 2');
    await expect(read(APPLICATION, { pattern: '(' })).rejects.toThrow('not a regular expression');
    await expect(read(APPLICATION, { pattern: '.*' })).rejects.toThrow('has no named groups');
  });
});
