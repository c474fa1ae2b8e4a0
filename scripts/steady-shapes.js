// On Node 20, `{ ...old, added }` gives every object that it makes a hidden class of its own. That takes a microsecond,
// and then defeats the inline cache of each place that reads the object. Plans, steps and tasks are all made so, and
// it costs a small query a tenth of its time. V8 does it only where the spread comes first, so the bundles get an
// empty one before it, which changes nothing else.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

/**
 * @param {string} source TypeScript
 * @returns {string} The same, with `...null` at the head of each object that starts with a spread and goes on.
 */
export function withSteadyShapes(source) {
  if (!/\{\s*\.\.\./.test(source)) return source;
  /** @type {number[]} */
  const heads = [];
  /** @param {ts.Node} node */
  function visit(node) {
    if (ts.isObjectLiteralExpression(node)) {
      const [first, second] = node.properties;
      if (first && second && ts.isSpreadAssignment(first)) heads.push(first.pos);
    }
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile('module.ts', source, ts.ScriptTarget.Latest));
  return [0, ...heads].map((start, i) => source.slice(start, heads[i])).join('...null,');
}

/** Several bundles have the same modules. @type {Map<string, string>} */
const rewritten = new Map();

/** @type {import('esbuild').Plugin} */
export const steadyShapes = {
  name: 'steady-shapes',
  setup(bundler) {
    if (!process.versions.v8.startsWith('11.')) return;
    bundler.onLoad({ filter: /[\\/]engine[\\/].*\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!rewritten.has(source)) rewritten.set(source, withSteadyShapes(source));
      return { contents: rewritten.get(source), loader: 'ts' };
    });
  },
};
