import { expect, test } from 'vitest';
import { compile } from './program-compiler.embed.ts';

function inTask(body) {
  const { factory } = compile(`export default function () { ${body} }`).units[0];
  return { factory, f: new Function(`return ${factory}`)()().make() };
}

function outcome(f) {
  try {
    return f();
  } catch (error) {
    return error.name;
  }
}

test('variables of plain loops become var', () => {
  const { factory, f } = inTask(`let sum = 0;
    for (let i = 0; i < 3; i++) { const twice = 2 * i; sum += twice; }
    for (const [i, x = 5] of [[1], [2, 3]]) sum += i * x;
    return sum;`);
  expect(factory).not.toMatch(/\b(let|const)\b/);
  expect(f()).toBe(17);
});

test.each([
  'const all = []; for (let i = 0; i < 2; i++) all.push(() => i); return all.map((f) => f());',
  'const all = []; for (const i of [1, 2]) all.push(class { n = i; }); return all.map((C) => new C().n);',
  'const all = []; for (const i of [1, 0]) { let x; if (i) x = i; all.push(x); } return all;',
  'const x = 1; { const x = 2; } return x;',
  '{ const Math = 1; } return Math.abs(-2);',
  '{ const x = 1; } return typeof x;',
  'const a = b; const b = 1; return a;',
  'const a = a; return a;',
  'const [a = b, b] = []; return a;',
  'const a = 1; a = 2; return a;',
  'for (const a of [1]) a++; return 0;',
  'for (const a of [a]) return a;',
  'switch (1) { case 0: const a = 1; case 1: return a; }',
  'try { throw 1; } catch (e) { { const e = 2; } return e; }',
  '{ const f = 1; } { function f() { return 2; } return f(); }',
  'let f; { const x = 1; f = () => x; } { const x = 2; return [f(), x]; }',
  '{ const x = 1; } return eval("typeof x");',
])('%s means what it did', (body) => {
  expect(outcome(inTask(body).f)).toEqual(outcome(new Function(`'use strict'; ${body}`)));
});
