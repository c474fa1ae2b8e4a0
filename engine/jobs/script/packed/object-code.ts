// V8 is quick with a property only where a line of code always meets the same name. So each list of
// names gets code of its own. The names go into it as arguments, never as source.
import { compileFunction } from 'node:vm';
import type { Row } from '../harness/protocol.ts';

const MOST_NAMES = 64;

export function canHaveCode(names: readonly string[]): boolean {
  // Assigning to this one name would set the prototype.
  return names.length <= MOST_NAMES && !names.includes('__proto__');
}

/** V8 knows a name at a glance only if it is the very string that it keeps for properties. */
const interned = (name: string) => Object.keys({ [name]: null })[0]!;

/** Evaluates an expression, in which `name0`, `name1`… stand for the names. */
export function withNames(names: readonly string[], expression: string): unknown {
  const parameters = names.map((_, i) => `name${i}`);
  const evaluate = compileFunction(`'use strict'; return ${expression};`, parameters);
  return (evaluate as (...names: string[]) => unknown)(...names.map(interned));
}

/** Makes plain objects with these names. `member` spells a value in terms of `source` and `at`. */
export function objectMaker<Source>(
  names: readonly string[],
  member: (index: number) => string,
): (source: Source, at: number) => Row {
  const assignments = names.map((_, i) => `this[name${i}] = ${member(i)};`).join('\n');
  const code = `(() => {
    function Members(source, at) { ${assignments} }
    Members.prototype = Object.prototype;
    return (source, at) => new Members(source, at);
  })()`;
  return withNames(names, code) as (source: Source, at: number) => Row;
}
