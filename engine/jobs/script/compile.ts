import { compileFunction, Script } from 'node:vm';
import { StagelightError, type Span } from '../../model/errors.ts';
import type * as Compiler from './compiler.embed.ts';
import { embeddedSource } from './embedded.ts';
import { SCRIPT_FILE } from './harness/protocol.ts';

export interface CompiledScript {
  /** The job file. */
  source: string;
  /** Plain JavaScript for a `ScriptModule`, with every line where the job file has it. */
  code: string;
  /** The same, compiled by V8 and not yet run. */
  script: Script;
  hasCombine: boolean;
}

/** A line of the source, without its indentation. */
export function lineSpan(source: string, line: number): Span | undefined {
  const lines = source.split('\n');
  const text = lines[line - 1];
  if (text === undefined) return undefined;
  const start = lines.slice(0, line - 1).reduce((sum, before) => sum + before.length + 1, 0);
  return { start: start + Math.max(text.search(/\S/), 0), end: start + text.trimEnd().length };
}

export function syntaxError(
  source: string,
  error: Error & { pos?: number; line?: number },
  what = 'script',
): StagelightError {
  const { pos } = error;
  const line =
    pos === undefined
      ? (error.line ?? Number(/^[\w.-]+:(\d+)/.exec(error.stack ?? '')?.[1]))
      : source.slice(0, pos).split('\n').length;
  const start = Math.min(pos ?? 0, source.length - 1);
  const span = pos === undefined ? lineSpan(source, line) : { start, end: start + 1 };
  const cause = error.message.replace(/ \(\d+:\d+\)$/, '');
  const place = line ? ` at line ${line}` : '';
  return new StagelightError('invalid-job', `The ${what} has a mistake${place}: ${cause}.`, span);
}

let latest: CompiledScript | undefined;

/** The code of a script that this thread has just compiled, as it does before every run. */
export function knownCode(source: string): string | undefined {
  return latest?.source === source ? latest.code : undefined;
}

let compiler: typeof Compiler | undefined;

function loadCompiler(): typeof Compiler {
  const body = `${embeddedSource('compiler')}\nreturn stagelight;`;
  return (compileFunction(body) as () => typeof Compiler)();
}

function toCode(source: string): string {
  const stripped = (compiler ??= loadCompiler()).transform(source.replace(/^#!/, '//'), {
    transforms: ['typescript', 'imports'],
    disableESTransforms: true,
  });
  // The block lets a script declare a name that the wrapper has too.
  return `(function (exports, console, require) { 'use strict'; {${stripped.code}\n}})`;
}

/**
 * Strips the types and checks the syntax. Nothing of the script runs. `known` is its code from
 * another thread, which spares this one loading the compiler.
 */
export function compileScript(source: string, known?: string): CompiledScript {
  if (latest?.source === source) return latest;
  let code: string;
  let script: Script;
  try {
    code = known ?? toCode(source);
    script = new Script(code, { filename: SCRIPT_FILE });
  } catch (error) {
    throw syntaxError(source, error as Error);
  }
  const exports = (name: string) => new RegExp(`\\bexports\\.${name} = `).test(code);
  if (!exports('map')) {
    throw new StagelightError(
      'invalid-job',
      'A script must have `export function map(row, emit)`.',
    );
  }
  return (latest = { source, code, script, hasCombine: exports('combine') });
}

/** Refuses a script that cannot run, pointing at the place. */
export function checkScript(source: string): void {
  compileScript(source);
}
