// Compiles a program. It is built as one file, and loaded when a program is first checked.
//
// JavaScript cannot serialise a closure, so every function is made to say what it has captured:
//
//   const big = (n) => n > limit;   becomes   const big = $$tag((n) => n > limit, 0, () => [limit]);
//
// and unit 0 gets a factory, from which a task makes the same function over copies of those values.
import { parse } from 'acorn';
import { analyze, type ScopeManager } from 'eslint-scope';
import type { Program } from 'estree';
import { transform } from 'sucrase';
import type { CompiledProgram } from '../../language.ts';
import { Edits } from './edits.ts';
import { rewriteModule } from './module.ts';
import { plainDeclarations } from './plain-variables.ts';
import { findUnits, tagUnit, unitOf } from './units.ts';

/** Namespaces are stripped as if they held only types, so a use of one would find nothing. */
function refuseNamespaces(source: string, scopes: ScopeManager): void {
  const names = [...source.matchAll(/\bnamespace\s+([\w$]+)[\w$.]*\s*\{/g)].map(([, name]) => name);
  const use = scopes.globalScope.through.find(({ identifier }) => names.includes(identifier.name));
  if (!use) return;
  const { name, loc } = use.identifier;
  const message = `the namespace \`${name}\` can hold only types here. Make it an object, or a class with static members`;
  throw Object.assign(new Error(message), { line: loc!.start.line });
}

/** Throws an error with `pos`, or `line`, for a mistake. */
export function compile(source: string): CompiledProgram {
  const { code } = transform(source.replace(/^#!/, '//'), {
    transforms: ['typescript'],
    disableESTransforms: true,
  });
  let tree: Program;
  try {
    const options = { sourceType: 'module', ranges: true, locations: true } as const;
    tree = parse(code, { ...options, ecmaVersion: 'latest' }) as Program;
  } catch (error) {
    const { message, loc } = error as Error & { loc: { line: number } };
    throw Object.assign(new Error(message), { line: loc.line });
  }
  const scopes = analyze(tree, { ecmaVersion: 2022, sourceType: 'module' });
  refuseNamespaces(source, scopes);
  const { sites, shorthands } = findUnits(tree, scopes);
  const plain = plainDeclarations(scopes);
  const edits = new Edits(code);
  rewriteModule(tree, edits);
  sites.forEach((site, id) => tagUnit(site, id, edits));
  return {
    driver: `(async function ($$tag, $$import, console) { 'use strict'; let $$main; {${edits.text()}\n} return $$main; })`,
    units: sites.map((site) => unitOf(site, code, shorthands, plain)),
  };
}
