import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../engine/index.ts';

const cwd = mkdtempSync(join(tmpdir(), 'stagelight-cli-'));
const temporary = join(cwd, 'temporary');
mkdirSync(temporary);
afterAll(() => rmSync(cwd, { recursive: true }));

const write = (name, content) => writeFileSync(join(cwd, name), content);
const read = (name) => readFileSync(join(cwd, name), 'utf8');
write('sales.csv', 'Date,Town,Price\n2024-03-27,Fes,10.5\n2023-01-15,Rabat,4\n2024-05-30,Fes,1\n');
write('towns.csv', 'Town,Region\nFes,North\nRabat,Coast\n');
write('empty.csv', '');
write('image.csv', Buffer.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 0, 1, 2, 3]));

function stagelight(...args) {
  const env = { ...process.env, TMPDIR: temporary, TEMP: temporary };
  return spawnSync(process.execPath, [packagePath('bin', 'stagelight.js'), ...args], {
    cwd,
    env,
    encoding: 'utf8',
  });
}

test('a gallery job runs with a parameter, logs its events and leaves nothing behind', () => {
  const { stdout, stderr, status } = stagelight(
    'run',
    'sales-by-city',
    'sales.csv',
    '--param',
    'year=2024',
    '--format',
    'json',
    '--events',
    'events.jsonl',
  );
  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toEqual({
    columns: [
      { name: 'city', type: 'text', sqlType: 'string' },
      { name: 'total', type: 'number', sqlType: 'double' },
    ],
    rows: [['Fes', 11.5]],
    notices: [],
  });
  const types = read('events.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).type);
  expect([types[0], types.at(-1)]).toEqual(['run-started', 'run-finished']);
  expect(readdirSync(temporary)).toEqual([]);
});

test("a gallery job's source runs as a job file, and --out picks the format", () => {
  write('mine.sql', stagelight('jobs', 'sales-by-city').stdout);
  expect(stagelight('run', 'mine.sql', 'sales.csv', '--out', 'totals.csv').status).toBe(0);
  expect(read('totals.csv').trim().split(/\r?\n/)).toEqual(['city,total', 'Fes,11.5', 'Rabat,4']);
});

test('named tables join, and parts has one file per reducer', () => {
  const sql = 'SELECT Region, sum(Price) FROM s JOIN t USING (Town) GROUP BY Region';
  const { status } = stagelight(
    'run',
    '--sql',
    sql,
    's=sales.csv',
    't=towns.csv',
    '--reducers',
    '2',
    '--format',
    'parts',
    '--out',
    'parts',
  );
  expect(status).toBe(0);
  expect(readdirSync(join(cwd, 'parts')).sort()).toEqual([
    '_SUCCESS',
    'part-r-00000',
    'part-r-00001',
  ]);
});

test('inspect shows the guesses and a profile', () => {
  const { stdout } = stagelight('inspect', 'sales.csv');
  expect(stdout).toMatch(/^sales.csv: 3 rows, 3 columns/);
  expect(stdout).toMatch(/--read delimiter=/);
  expect(stdout).toMatch(/Town +text +0 +2 +Fes +Rabat +Fes \(2\), Rabat \(1\)/);
});

test('a mistake in a query is marked, and the old output file stays', () => {
  write('kept.csv', 'earlier');
  const { stderr, status } = stagelight(
    'run',
    '--sql',
    'SELECT Pricee FROM input',
    'sales.csv',
    '--out',
    'kept.csv',
  );
  expect(status).toBe(1);
  expect(stderr).toContain('  line 1: SELECT Pricee FROM input\n                 ^^^^^^\n');
  expect(read('kept.csv')).toBe('earlier');
});

test.each([
  [1, /empty/i, 'run sales-by-city empty.csv'],
  [1, /binary|image|not.* text/i, 'run sales-by-city image.csv'],
  [1, /no file or folder absent.csv/, 'run sales-by-city absent.csv'],
  [1, /Town/, 'run sales-by-city sales.csv --column city=Twon'],
  [1, /year/, 'run sales-by-city sales.csv --param year=soon'],
  [1, /neither a job file nor in the gallery/, 'run sales-by-town sales.csv'],
  [1, /folder nowhere does not exist/, 'run sales-by-city sales.csv --out nowhere/a.csv'],
  [1, /limit/, 'run sales-by-city sales.csv --limit columns=2'],
  [2, /Name a file/, 'run sales-by-city'],
  [2, /--workers/, 'run sales-by-city sales.csv --workers 0'],
  [2, /--partition-size.*64B/, 'run sales-by-city sales.csv --partition-size 3B'],
  [2, /unknown option/, 'run sales-by-city sales.csv --fast'],
])('exit %d and %s for %s', (status, message, command) => {
  const outcome = stagelight(...command.split(' '));
  expect(outcome.stderr).toMatch(message);
  expect(outcome.stderr).not.toMatch(/^\s+at /m);
  expect([outcome.status, outcome.stdout]).toEqual([status, '']);
});
