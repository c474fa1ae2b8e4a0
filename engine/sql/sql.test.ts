// What queries answer, and how they are refused, is tested in test/queries.
import { describe, expect, it } from 'vitest';
import { Random } from '../formats/samples/random.ts';
import { parseJob, planJob, tableNames } from '../jobs/index.ts';
import { reportError } from '../model/errors.ts';
import { arrayOf } from '../model/sql-type.ts';
import { fieldsIn } from '../plan/logical/columns.ts';
import { describeExpression } from '../plan/logical/print.ts';
import { callHelp } from './index.ts';
import { nearMiss } from './near-miss.ts';
import { tokenize } from './parse/lexer.ts';

const input = [
  { name: 'a', type: 'integer' },
  { name: 'b', type: 'number' },
  { name: 'Full Name', type: 'text' },
];
const plan = (sql, optimize = true) => planJob(parseJob(sql), { tables: { input }, optimize });
const fields = (sql) => plan(sql).root.fields.map(({ name, type }) => `${name}: ${type}`);

describe('tokens', () => {
  it('have spans in the whole source', () => {
    const source = "skip x.`y z`>=:p -- note\n'a\\'b' 7Be 1.5e3";
    const tokens = tokenize(source, 4).map((t) => [t.kind, t.text, source.slice(t.start, t.end)]);
    expect(tokens.slice(0, -1)).toEqual([
      ['word', 'x', 'x'],
      ['symbol', '.', '.'],
      ['quoted-name', 'y z', '`y z`'],
      ['symbol', '>=', '>='],
      ['parameter', 'p', ':p'],
      ['string', "a'b", "'a\\'b'"],
      ['word', '7Be', '7Be'],
      ['number', '1.5e3', '1.5e3'],
    ]);
  });
});

describe('result columns', () => {
  it('are named by alias, by column or as written', () => {
    expect(
      fields('SELECT a AS x, B, CAST(a AS STRING), length(`Full Name`)  +  1 FROM input'),
    ).toEqual(['x: integer', 'B: number', 'a: text', 'length(Full Name) + 1: int32']);
  });

  it('never share a name', () => {
    expect(fields('SELECT a, a, 1 AS a_2, a FROM input').join()).toBe(
      'a: integer,a_3: integer,a_2: int32,a_4: integer',
    );
  });

  it("have Spark's types for aggregates", () => {
    const list = 'sum(a), sum(b), avg(a), median(a), percentile_approx(a, 0.5), collect_set(a)';
    const types = plan(`SELECT ${list} FROM input`).root.fields.map((field) => field.type);
    expect(types).toEqual(['integer', 'number', 'number', 'number', 'integer', arrayOf('integer')]);
  });
});

it('gives notice of a column name in double quotes, which is text', () => {
  const notices = (text) => plan(`SELECT a FROM input WHERE ${text} = 'Ann'`).notices;
  expect(notices('"Full Name"')).toMatchObject([
    { message: expect.stringContaining('write `Full Name`') },
  ]);
  expect([...notices("'Full Name'"), ...notices('"other"')]).toEqual([]);
});

describe('size', () => {
  const wrap = (open, inner, close, levels) => open.repeat(levels) + inner + close.repeat(levels);
  const nestings = {
    parentheses: (n) => `SELECT ${wrap('(', 'a', ')', n)} FROM input`,
    calls: (n) => `SELECT ${wrap('abs(', 'a', ')', n)} FROM input`,
    NOT: (n) => `SELECT ${wrap('NOT ', 'a > 1', '', n)} FROM input`,
    signs: (n) => `SELECT ${wrap('- ', 'a', '', n)} FROM input`,
    CASE: (n) => `SELECT ${wrap('CASE WHEN a > 1 THEN ', 'a', ' END', n)} FROM input`,
    subqueries: (n) => wrap('SELECT a + 1 AS a FROM (', 'SELECT a FROM input', ') WHERE a > 0', n),
    'scalar subqueries': (n) => wrap('SELECT (', 'SELECT 1', ')', n),
    queries: (n) => wrap('(', 'SELECT 1', ')', n),
  };

  it.each(Object.entries(nestings))('takes 200 levels of %s, and no more', (_, nest) => {
    expect(plan(nest(200)).root.fields).toHaveLength(1);
    expect(() => plan(nest(201))).toThrow('more than 200 levels');
    expect(() => plan(nest(20_000))).toThrow('more than 200 levels');
  });

  const repeat = (count, item, separator) =>
    Array.from({ length: count }, (_, i) => item(i)).join(separator);

  it.each([
    ['OR', `SELECT a FROM input WHERE ${repeat(5000, (i) => `a = ${i}`, ' OR ')}`],
    ['IN', `SELECT a FROM input WHERE a IN (${repeat(20_000, String, ', ')})`],
    ['UNION ALL', repeat(500, (i) => `SELECT ${i} FROM input`, ' UNION ALL ')],
    ['+', `SELECT ${repeat(500, () => 'a', ' + ')} FROM input`],
  ])('does not count a long run of %s as nesting', (_, sql) => {
    expect(plan(sql).root.fields).toHaveLength(1);
  });

  it.each([
    ['an endless sum', `SELECT ${repeat(50_000, () => 'a', '+')} FROM input`],
    ['endless columns', `SELECT ${repeat(6000, () => 'a', ',')} FROM input`],
    ['endless joins', `SELECT 1 FROM ${repeat(5000, () => 'input', ',')}`],
    [
      'aliases that double',
      `SELECT a AS c0, ${repeat(60, (i) => `c${i} + c${i} AS c${i + 1}`, ',')} FROM input`,
    ],
    [
      'BETWEEN that doubles',
      `SELECT ${wrap('(', 'a > 1', ' BETWEEN false AND true)', 60)} FROM input`,
    ],
    [
      'WITH queries that double',
      `WITH t0 AS (SELECT 1), ${repeat(60, (i) => `t${i + 1} AS (SELECT * FROM t${i} UNION ALL SELECT * FROM t${i})`, ',')} SELECT * FROM t60`,
    ],
  ])('refuses %s', (_, sql) => {
    expect(() => plan(sql)).toThrow(/too large|too many steps|more than \d+ (tables|items)/);
  });

  it('plans subqueries that double without copying them', () => {
    const step = (i) =>
      `t${i + 1} AS (SELECT a FROM input WHERE a IN (SELECT a FROM t${i}) AND (a IS NULL) IN (SELECT a > 0 FROM t${i}))`;
    const sql = `WITH t0 AS (SELECT a FROM input), ${repeat(40, step, ',')} SELECT * FROM t40`;
    expect(plan(sql).subqueries.length).toBeLessThanOrEqual(80);
  });
});

it('answers any damaged query with a message and a span inside it', () => {
  const words =
    `WITH t ( x ) AS ( SELECT a FROM input ) SELECT DISTINCT x , sum ( b ) FILTER ( WHERE a IN ( 1 , 2 ) ) ,
    lag ( x , 1 ) OVER ( PARTITION BY x ORDER BY 1 DESC ) , CASE WHEN x BETWEEN 1 AND 2 THEN CAST ( x AS STRING ) END ,
    explode ( split ( 'a' , 'b' ) ) , count ( * ) FROM t LEFT JOIN input ON x = a WHERE NOT b IS NULL
    GROUP BY x HAVING x > ( SELECT 1 ) UNION SELECT t . * , 1 , 2 , NULL , 'a' , - 3 FROM t ORDER BY x LIMIT 5`.split(
      /\s+/,
    );
  expect(plan(words.join(' ')).root.fields).toHaveLength(6);
  const random = new Random(1);
  for (let trial = 0; trial < 800; trial++) {
    const inserted = random.chance(0.6) ? [words[random.below(words.length)]] : [];
    const sql = words.toSpliced(random.below(words.length), random.below(3), ...inserted).join(' ');
    try {
      plan(sql);
    } catch (error) {
      const { code, span, message } = reportError(error);
      expect(code, `${sql}\n${message}`).toBe('invalid-job');
      expect(span.start < span.end && span.end <= sql.length, sql).toBe(true);
    }
  }
});

it('lists the tables that a query needs, without its WITH queries', () => {
  const sql = `WITH a AS (SELECT * FROM a), c AS (SELECT * FROM a JOIN b)
    SELECT (SELECT 1 FROM d) FROM c, INPUT, B WHERE 1 IN (WITH e AS (SELECT 1) SELECT * FROM e)`;
  expect(tableNames(parseJob(sql))).toEqual(['a', 'b', 'd', 'input']);
});

it.each([
  '(a + 1) * -2',
  'a - (a - 1)',
  'NOT (a > 1 OR a IS NULL) AND a IN (1, 2)',
  '(a > 1) = true',
])('prints %s as it was written', (text) => {
  const { expressions, input } = plan(`SELECT ${text} FROM input`, false).root;
  expect(describeExpression(expressions[0], fieldsIn(input.fields))).toBe(text);
});

it('suggests only what is close', () => {
  expect(nearMiss('pirce', ['place', 'price'])).toBe('price');
  expect(nearMiss('grosse', ['Größe', 'Grosse Zahl'])).toBe('Größe');
  expect(nearMiss('id', ['in', 'day'])).toBeUndefined();
});

it('accepts every function that it offers for completion', () => {
  const examples = {
    x: 'a',
    y: 'b',
    n: '2',
    fraction: '0.5',
    condition: 'a > 1',
    array: 'array(a)',
    vector: 'array(float(a))',
    bytes: "X'01'",
  };
  for (const { name, kind, signature, aliases } of callHelp()) {
    if (kind === 'generator' || kind === 'grouping') continue;
    const args = signature
      .slice(name.length)
      .replace(/\[.*\]/, '')
      .replace(/\w+/g, (word) => examples[word] ?? word);
    for (const spelling of [name, ...aliases]) {
      const sql = `SELECT ${spelling}${args}${kind === 'window' ? ' OVER (ORDER BY a)' : ''} FROM input`;
      expect(plan(sql).root.fields, sql).toHaveLength(1);
    }
  }
});
