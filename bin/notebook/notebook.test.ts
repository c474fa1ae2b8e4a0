import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../engine/index.ts';

const cwd = mkdtempSync(join(tmpdir(), 'stagelight-notebook-'));
const temporary = join(cwd, 'temporary');
afterAll(() => rmSync(cwd, { recursive: true }));

const write = (name, content) => writeFileSync(join(cwd, name), content);
const node = (...args) =>
  spawnSync(process.execPath, args, {
    cwd,
    env: { ...process.env, TMPDIR: temporary, TEMP: temporary },
    encoding: 'utf8',
  });
const notebook = (...args) => node(packagePath('bin', 'stagelight.js'), 'notebook', ...args);

for (const folder of ['temporary', 'months']) mkdirSync(join(cwd, folder));
write('months/1.csv', 'date,town,price\n2024-03-27,Fes,10.5\n2023-01-15,<b>Rabat</b>,4\n');
write('months/2.csv', 'date,town,price\n2024-05-30,Fes,1\n2023-05-30,Fes,2\n');
const manual = readFileSync(packagePath('docs', 'notebooks.md'), 'utf8');
write('sales.md', /````markdown\n([^]*?)````/.exec(manual)[1]);

test("the manual's notebook runs on a folder, and leaves nothing behind", () => {
  const { stdout, stderr, status } = notebook('sales.md', 'months', '--format', 'json');
  expect([stderr, status]).toEqual(['', 0]);
  expect(JSON.parse(stdout).cells).toMatchObject([
    { name: 'totals', status: 'succeeded', columns: [{ name: 'town' }, {}], rows: [['Fes', 11.5]] },
    { name: null, status: 'succeeded', rows: [[11.5]] },
  ]);
  expect(notebook('sales.md', 'months', '--param', 'YEAR=2023').stdout).toMatch(
    /Cell 2\nbest[^]*4\n/,
  );
  expect(readdirSync(temporary)).toEqual([]);
  expect(readdirSync(join(cwd, 'months'))).toHaveLength(2);
});

test('a failed cell is shown where it is wrong, and the others still give their rows', () => {
  write('wrong.md', '```sql name=a\nSELECT twon FROM t\n```\n```sql\nSELECT 2 AS n\n```');
  const { stdout, stderr, status } = notebook('wrong.md', 't=months/1.csv', '--format', 'json');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: a: .*`town`.*\n {2}line 1: SELECT twon[^]*1 of 2 cells/);
  expect(JSON.parse(stdout).cells.map(({ status, rows }) => [status, rows])).toEqual([
    ['failed', []],
    ['succeeded', [[2]]],
  ]);
  expect(notebook('sales.md', 'months', '--param', 'yaer=1').stderr).toMatch(/It has year/);
  expect(notebook('sales.md', 'months', '--workers', '0').status).toBe(2);
});

test('the report has every kind of chart, keeps text as text, and loads nothing', async () => {
  const { buildReport } = await import('../../scripts/build-report.js');
  await buildReport();
  const charts = ['bar', 'line', 'pie', 'box', 'heatmap'].map((kind) => `${kind} x=town y=price`);
  const cells = [...charts, 'scatter x=date y=price', 'histogram x=price'].map(
    (chart) => `\`\`\`sql chart=${chart}\nSELECT * FROM input\n\`\`\``,
  );
  const hostile = '<script>alert(1)</script>\n\n![far](http://example.com/a.png) [a](javascript:b)';
  write('all.md', ['# </title><i>', hostile, ...cells].join('\n\n'));
  const { stdout, stderr } = notebook('all.md', 'months', '--out', 'all.html');
  expect(stdout + stderr).toBe('');

  const html = readFileSync(join(cwd, 'all.html'), 'utf8');
  const figures = html.match(/<figure[^]*?<\/figure>/g);
  expect(figures).toHaveLength(7);
  for (const figure of figures) expect(figure).toMatch(/<svg[^]*<(path|rect|circle) /);
  expect(figures[0]).toMatch(/>Fes<[^]*>13\.5</);
  expect(html).toMatch(/&lt;script&gt;alert[^]*&lt;b&gt;Rabat[^]*Measured on/);
  const outsideValues = html.replace(/="[^"]*"/g, '');
  expect(outsideValues).not.toMatch(/<(script|img|link|iframe|button|b|i)\b|url\(|@import/);
  expect(html).not.toMatch(/example\.com|javascript:/);
});
