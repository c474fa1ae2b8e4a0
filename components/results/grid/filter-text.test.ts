import { expect, it } from 'vitest';
import { parseFilter } from './filter-text.ts';

it.each([
  ['oslo', 'text', { operator: 'contains', value: 'oslo' }],
  ['= Oslo, Norway', 'text', { operator: '=', value: 'Oslo, Norway' }],
  ['>=1,200.5', 'number', { operator: '>=', value: '1200.5' }],
  ['> 1,2', 'number', { operator: '>', value: '1,2' }],
  ['!= 3', 'integer', { operator: '<>', value: '3' }],
  ['Is Missing', 'date', { operator: 'missing', value: '' }],
  ['> ', 'number', undefined],
])('reads %j above a %s column', (text, type, filter) => {
  expect(parseFilter(text, type)).toEqual(filter);
});
