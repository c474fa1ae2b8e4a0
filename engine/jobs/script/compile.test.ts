import { expect, it } from 'vitest';
import { checkScript, compileScript } from './compile.ts';

it.each([
  ['export function map(row) {\n  emit(1,, 2);\n}', 'at line 2', ','],
  [
    'export function map() {}\nlet a;\nlet a;',
    "at line 3: Identifier 'a' has already been declared",
    'let a;',
  ],
])('points at the mistake in %j', (source, message, place) => {
  const start = source.lastIndexOf(place);
  expect(() => checkScript(source)).toThrow(
    expect.objectContaining({
      code: 'invalid-job',
      message: expect.stringContaining(message),
      span: { start, end: start + place.length },
    }),
  );
});

it('asks for a map function', () => {
  expect(() => checkScript('export function reduce() {}')).toThrow('export function map');
});

it('runs nothing of the script', () => {
  const { hasCombine } = compileScript('globalThis.ran = true; function map() {}; export { map };');
  expect([hasCombine, globalThis.ran]).toEqual([false, undefined]);
});
