import { expect, it } from 'vitest';
import { checkScript, compileScript } from './compile.ts';

it.each([
  ['export function map(row) {\n  emit(1,, 2);\n}', 'at line 2', ','],
  [
    'export function map() {}\nlet a;\nlet a;',
    "at line 3: Identifier 'a' has already been declared",
    'let a;',
  ],
])('points at the mistake in %j', async (source, message, place) => {
  const error = await checkScript(source).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'invalid-job', message: expect.stringContaining(message) });
  expect(source.slice(error.span.start, error.span.end)).toBe(place);
});

it('asks for a map function', async () => {
  await expect(checkScript('export function reduce() {}')).rejects.toThrow('export function map');
});

it('runs nothing of the script', async () => {
  const { hasCombine } = await compileScript(
    'globalThis.ran = true; function map() {}; export { map };',
  );
  expect([hasCombine, globalThis.ran]).toEqual([false, undefined]);
});
