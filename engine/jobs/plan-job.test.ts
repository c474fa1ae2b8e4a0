import { describe, expect, it } from 'vitest';
import { arrayOf } from '../model/sql-type.ts';
import { printQuery } from '../plan/logical/print-plan.ts';
import { galleryJob } from '../workspace/gallery/index.ts';
import { matchRoles, parseJob, planJob, readsLines } from './index.ts';

const fieldsOf = (columns) => Object.entries(columns).map(([name, type]) => ({ name, type }));
const jobOf = (header, body) => parseJob(`/*---\n${header}\n---*/\n${body}`);
const names = (query) => query.fields.map((field) => field.name);

describe('roles', () => {
  const ROLES =
    'roles:\n  city: { aliases: [town, place] }\n  price: { type: number, aliases: [amount] }';
  const job = jobOf(ROLES, 'SELECT * FROM input');
  const plan = (input, columns = {}, which = job) =>
    planJob(which, { tables: { input: fieldsOf(input) }, columns });

  it('match by name before alias, and by aliases in order', () => {
    const fields = fieldsOf({
      Place: 'text',
      'TOWN ': 'text',
      amount: 'number',
      'Price ($)': 'integer',
    });
    expect(matchRoles(job, fields)).toEqual({
      city: { column: 'TOWN ', candidates: ['Place', 'TOWN ', 'amount', 'Price ($)'] },
      price: { column: 'Price ($)', candidates: ['amount', 'Price ($)'] },
    });
  });

  it('prefer an alias of the right type to a name of the wrong one', () => {
    expect(matchRoles(job, fieldsOf({ price: 'text', amount: 'number' })).price.column).toBe(
      'amount',
    );
  });

  it('leave a stated column to the role it was stated for', () => {
    const matches = matchRoles(job, fieldsOf({ price: 'number', amount: 'number' }), {
      city: 'PRICE',
    });
    expect([matches.city.column, matches.price.column]).toEqual(['price', 'amount']);
  });

  it('rename in place, and move a clashing column aside', () => {
    const input = { id: 'integer', City: 'text', city_2: 'text', shop: 'text', amount: 'number' };
    expect(names(plan(input, { city: 'shop' }))).toEqual([
      'id',
      'City_3',
      'city_2',
      'city',
      'price',
    ]);
  });

  it('may share a column, which still answers to its header', () => {
    const both = jobOf(ROLES, 'SELECT *, n AS header FROM input');
    expect(names(plan({ n: 'integer' }, { city: 'n', price: 'n' }, both))).toEqual([
      'city',
      'price',
      'header',
    ]);
  });

  it.each([
    [
      { city: 'text', cost: 'number' },
      {},
      /role `price`.*--column price=HEADER.*candidates are `cost`/,
    ],
    [{ a: 'text' }, {}, /role `city`.*\n.*role `price`.*None of `a` was read as number/],
    [{ city: 'text', price: 'text' }, {}, /read as text.*--read "type.price=number"/],
    [{ city: 'text', cost: 'number' }, { price: 'cots' }, /no column `cots`.*Did you mean `cost`/],
    [
      { city: 'text', price: 'number' },
      { prize: 'price' },
      /no role `prize`. Did you mean `price`/,
    ],
  ])('explain what is wrong with %j and %j', (input, columns, message) => {
    expect(() => plan(input, columns)).toThrow(message);
  });

  it('read lines only while the role is unstated', () => {
    const words = galleryJob('word-count').job;
    expect([
      readsLines(words, {}),
      readsLines(words, { text: 'note' }),
      readsLines(job, {}),
    ]).toEqual([true, false, false]);
    expect(matchRoles(words, fieldsOf({ line: 'text' })).text.column).toBe('line');
  });
});

describe('parameters', () => {
  const value = (declared, given) => {
    const job = jobOf(declared ? `params: { p: ${declared} }` : '', 'SELECT :p');
    const [{ type, value }] = planJob(job, {
      tables: {},
      params: given === undefined ? {} : { p: given },
    }).root.expressions;
    return [type, value];
  };

  it.each([
    ['{ type: integer }', '12', ['integer', 12]],
    ['{ type: integer }', undefined, ['integer', null]],
    ['{ type: integer, default: 3 }', '', ['integer', 3]],
    ['{ type: number }', 2, ['number', 2]],
    ['{ type: text, default: x }', '', ['text', '']],
    ['{ type: text }', '007', ['text', '007']],
    ['{ type: boolean, default: true }', 'false', ['boolean', false]],
    ['{ type: date, default: 1970-01-03 }', undefined, ['date', 2]],
    ['{ type: json }', '[1, 2.5, null]', [arrayOf('number'), [1, 2.5, null]]],
    ['', '9007199254740993', ['integer', 9007199254740993n]],
    ['', '007', ['text', '007']],
    ['', 'true', ['boolean', true]],
  ])('declared as %j, reads %j', (declared, given, expected) => {
    expect(value(declared, given)).toEqual(expected);
  });

  it.each([
    ['{ type: integer }', 'ten', '`p` must be a whole number, but is "ten"'],
    ['{ type: integer }', 2.5, 'a whole number'],
    ['{ type: integer, min: 1 }', '0', 'at least 1, but is 0'],
    ['{ type: date }', '27/03/2024', 'a date such as'],
    ['{ type: json }', '[1,', 'must be JSON'],
    ['{ type: json }', '[1, "a"]', 'a list of one type'],
  ])('declared as %j, refuses %j', (declared, given, message) => {
    expect(() => value(declared, given)).toThrow(message);
  });

  it('refuses one that the job does not have', () => {
    const job = jobOf('params: { year: { type: integer } }', 'SELECT :year');
    expect(() => planJob(job, { tables: {}, params: { yaer: 1 } })).toThrow('Did you mean `year`?');
  });
});

it('gives a script every column under its role, and its parameters as JSON', () => {
  const job = jobOf(
    'roles: { city: { aliases: [town] } }\nparams: { from: { type: date } }',
    'export function map() {}',
  );
  const input = fieldsOf({ id: 'integer', Town: 'text' });
  const query = planJob(job, { tables: { input }, params: { from: '2024-03-27' } });
  expect(printQuery(query)).toBe('scan input [id, city]');
  expect(query).toMatchObject({ source: job.source, params: { from: '2024-03-27' } });
});

describe('k-means', () => {
  const input = fieldsOf({ name: 'text', size: 'integer', weight: 'number' });
  const plan = (params) =>
    planJob(galleryJob('k-means').job, {
      tables: { input },
      params: { keep_columns: false, ...params },
    });

  it('takes every numeric column, under a name of its own', () => {
    expect(plan({})).toMatchObject({ k: 3, iterations: 20, seed: 1 });
    expect(names(plan({}))).toEqual(['cluster', 'size', 'size_2', 'weight']);
    expect(plan({}).root.fields.map((field) => field.type)).toEqual(['number', 'number']);
  });

  it('lets the centroids decide k', () => {
    const planned = plan({ features: '["Weight"]', centroids: '[[1], [2]]' });
    expect(planned).toMatchObject({ k: 2, centroids: [[1], [2]], root: { columns: [2] } });
  });

  it.each([
    [{ k: 0 }, 'at least 1'],
    [{ features: '["wieght"]' }, 'Did you mean `weight`?'],
    [{ features: ['name'] }, 'was read as text'],
    [{ features: ['size', 'size'] }, 'without repeats'],
    [{ centroids: [[1]] }, 'each a list of 2 numbers (size, weight)'],
    [{ centroids: [[1, 2]], k: 5 }, 'k is 5, but 1 centroids'],
    [{ iteration: 5 }, 'Did you mean `iterations`?'],
  ])('refuses %j', (params, message) => {
    expect(() => plan(params)).toThrow(message);
  });
});
