import { describe, expect, it } from 'vitest';
import { parseJob, planJob, withChart } from './index.ts';

const file = (header, body = 'SELECT 1') => `/*---\n${header}\n---*/\n${body}`;

function fault(source) {
  try {
    planJob(parseJob(source), { tables: {} });
  } catch ({ code, message, span }) {
    return { code, message, at: source.slice(span.start, span.end) };
  }
}

describe('parseJob', () => {
  it('takes bare SQL, also under a banner of dashes', () => {
    for (const source of ['SELECT 1', '/*------ totals ------*/ SELECT 1']) {
      expect(parseJob(source)).toEqual({
        kind: 'sql',
        header: { roles: {}, params: {} },
        source,
        bodyOffset: 0,
      });
    }
  });

  it('reads a header saved with a byte-order mark and Windows line ends', () => {
    const job = parseJob(
      `\uFEFF${file('title: Totals\nroles:\n  city:').replaceAll('\n', '\r\n')}`,
    );
    expect(job.header).toEqual({ title: 'Totals', roles: { city: { aliases: [] } }, params: {} });
    expect(job.source.slice(job.bodyOffset)).toBe('\r\nSELECT 1');
  });

  it('knows a script by its header, its file name or its exports', () => {
    expect(parseJob(file('kind: script', ''), 'a.sql').kind).toBe('script');
    expect(parseJob('', 'count.ts').kind).toBe('script');
    expect(parseJob('// note\nexport function map(row, emit) {}').kind).toBe('script');
    expect(parseJob('function map() {}\nexport { map };').kind).toBe('script');
    expect(parseJob('SELECT\nexport AS x FROM input').kind).toBe('sql');
  });

  it.each([
    [file('titel: x'), 'Did you mean `title`?', 'titel'],
    [file('roles:\n  city: { alias: [town] }'), 'Did you mean `aliases`?', 'alias'],
    [file('params:\n  n: { type: int }'), 'params.n.type is wrong', 'type'],
    [file('params:\n  n: { default: 1 }'), 'params.n.type is wrong', 'n'],
    [file('chart: { kind: bar, x: a, y: b }'), 'expected array', 'y'],
    [file('title: a\ntitle: b'), 'not valid YAML', 't'],
    ['/*---\ntitle: x\nSELECT 1', 'never closed', '/*---'],
    [file('title: x', 'SELECT nope'), 'no column', 'nope'],
  ])('points at the fault in %j', (source, message, at) => {
    expect(fault(source)).toEqual({
      code: 'invalid-job',
      message: expect.stringContaining(message),
      at,
    });
  });
});

describe('withChart', () => {
  const chart = { kind: 'line', x: 'year', y: ['mean'] };
  const line = 'chart: { kind: line, x: year, y: [mean] }';

  it('adds a header to bare SQL', () => {
    expect(withChart('SELECT 1', chart)).toBe(file(line));
  });

  it('replaces the chart and leaves the rest as written', () => {
    const around = (text) => file(`title:   Mine # note\n${text}\nsample: sales`);
    expect(withChart(around('chart:\n  kind: pie\n  x: a'), chart)).toBe(around(line));
  });

  it.each([
    '/*---\n---*/',
    '/*--- title: A ---*/',
    '/*--- { title: A } ---*/',
    file('  title: A'),
    file('# note'),
    file('description: |\n  long'),
  ])('keeps any column name readable in %j', (source) => {
    const odd = {
      kind: 'bar',
      x: 'count(*)/*---*/',
      y: ['true', 'a: b', '1'],
      series: 'null',
      largestFirst: true,
      only: ['*/'],
      title: 'A: "b"',
    };
    const changed = withChart(withChart(source, chart), odd);
    expect(parseJob(changed).header).toEqual({ ...parseJob(source).header, chart: odd });
  });
});

it('reads and writes the header of a Python program, and leaves other comments alone', () => {
  const body = 'import sys\n';
  const chart = { kind: 'bar', x: 'a', y: ['b'] };
  const line = '# chart: { kind: bar, x: a, y: [b] }\n';
  const titled = `# ---\n# title: Mine\n# params:\n#   n: { type: integer }\n# ---\n${body}`;
  expect(parseJob(titled)).toMatchObject({
    kind: 'python',
    header: { title: 'Mine', params: { n: {} } },
  });
  const charted = withChart(titled, { ...chart, x: 'old' });
  expect(withChart(charted, chart)).toBe(titled.replace('\n# ---', `\n${line}# ---`));
  expect(withChart(`#!python\n${body}`, chart)).toBe(`#!python\n# ---\n${line}# ---\n${body}`);
  for (const comment of ['Exercise 1', 'title: Mine\n# author: Me', 'jupyter:\n#   kernel: a'])
    expect(parseJob(`# ---\n# ${comment}\n# ---\n${body}`)).toMatchObject({
      kind: 'python',
      bodyOffset: 0,
    });
  expect(() => parseJob(`# ---\n# chart: 3\n# ---\n${body}`)).toThrow(
    "The header's chart is wrong",
  );
});
