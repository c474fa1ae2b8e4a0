import { expect, test } from 'vitest';
import { withSteadyShapes } from './steady-shapes.js';

test('only an object that starts with a spread and goes on gets an empty one', () => {
  const same = "const { a, ...rest } = { ...b }, c = { d, ...e }, f = '{ ...g, h }';";
  expect(withSteadyShapes(same)).toBe(same);
  expect(withSteadyShapes('f({ ...a, b: { ...c, ...d } })')).toBe(
    'f({...null, ...a, b: {...null, ...c, ...d } })',
  );
});
