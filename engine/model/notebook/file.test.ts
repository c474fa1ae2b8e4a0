import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chartOf, readAttributes, withChart, writeAttributes } from './attributes.ts';
import { isCode, readNotebook, writeNotebook } from './file.ts';
import { readFrontMatter, withParameter } from './front-matter.ts';

const code = (text, attributes = {}) => ({ kind: 'code', language: 'sql', attributes, text });
const prose = (text) => ({ kind: 'prose', text });

test('a file is its front matter, its title, its prose and its cells', () => {
  const source =
    '---\nparams: { n: 1 }\n---\n\n# Sales\n\nHello\n\n```sql name=a echo\nSELECT 1\n```\n\n````text\n```sql\nno cell\n```\n````\n';
  const file = readNotebook(source);
  expect(file).toEqual({
    frontMatter: 'params: { n: 1 }',
    title: 'Sales',
    cells: [
      prose('Hello'),
      code('SELECT 1', { name: 'a', echo: true }),
      prose('````text\n```sql\nno cell\n```\n````'),
    ],
  });
  expect(writeNotebook(file)).toBe(source);
  expect(readNotebook(`\uFEFF${source.replaceAll('\n', '\r\n')}`)).toEqual(file);
});

test('fences are as Markdown has them', () => {
  const cells = (source) => readNotebook(source).cells;
  expect(cells('  ~~~SQL name="a"\n  SELECT 1\n   FROM t\n~~~~')).toEqual([
    code('SELECT 1\n FROM t', { name: 'a' }),
  ]);
  expect(cells('```sql\nSELECT 1')).toEqual([code('SELECT 1')]);
  expect(cells('```sql``` is inline\n    ```sql')).toHaveLength(1);
  expect(cells('---\n\nA rule\n\n---\n# Not the title')).toEqual([
    prose('---\n\nA rule\n\n---\n# Not the title'),
  ]);
});

test('whatever is typed in prose or code, each code cell is read back whole', () => {
  const piece = fc.constantFrom('```', '````', '~~~', 'text', ' ', '\n', '\n', '---', '# a', '`');
  const text = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(''));
  const property = fc.property(fc.array(fc.tuple(text, text)), (pairs) => {
    const cells = pairs.flatMap(([words, query]) => [prose(words), code(query)]);
    const file = readNotebook(writeNotebook({ frontMatter: '', title: 'T', cells }));
    expect(file.cells.filter(isCode)).toEqual(cells.filter(isCode));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a chart survives the fence, whatever its columns are called', () => {
  const chart = { kind: 'bar', x: 'a "b" `c`', y: ['d,e', 'f]'], stacked: true, title: '' };
  const words = writeAttributes(withChart({ name: 'n', chart: 'pie', series: 's' }, chart));
  expect(words.join(' ')).not.toMatch(/`|series/);
  expect(chartOf(readAttributes(words.join(' ')))).toEqual(chart);
  expect(chartOf(readAttributes('chart=line x=day y=a,b'))).toMatchObject({ y: ['a', 'b'] });
  expect(chartOf(readAttributes('chart=donut'))).toBe('wrong');
});

test('setting a parameter keeps the rest of the front matter', () => {
  let text = '# mine\nauthor: A\nparams:\n  zip: { type: text, default: "1" }';
  const typed = { zip: '20', n: '2.50', code: '007', day: '2024-03-27', towns: '["Fes"]', no: '' };
  for (const [name, value] of Object.entries(typed)) text = withParameter(text, name, value);
  expect(text).toMatch(/^# mine\nauthor: A\n/);
  expect(readFrontMatter(text).params).toEqual({
    zip: { type: 'text', default: '20' },
    n: { type: 'number', default: 2.5 },
    code: { type: 'text', default: '007' },
    day: { type: 'date', default: '2024-03-27' },
    towns: { type: 'json', default: ['Fes'] },
    no: { type: 'json', default: null },
  });
  expect(withParameter('', 'n', '1')).toBe('params:\n  n: 1');
  expect(readFrontMatter('params: [').fault).toMatch(/not valid YAML/);
  expect(readFrontMatter('params: { n: { typ: a } }').fault).toMatch(/params\.n is wrong/);
});
