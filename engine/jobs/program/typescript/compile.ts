import { compileFunction, Script } from 'node:vm';
import { syntaxError } from '../../script/compile.ts';
import { embeddedSource } from '../../script/embedded.ts';
import type { CompiledProgram } from '../language.ts';
import type * as Compiler from './compiler/program-compiler.embed.ts';
import { PROGRAM_FILE } from './library/link.ts';

let compiler: typeof Compiler | undefined;
let latest: { source: string; compiled: CompiledProgram } | undefined;

/** Strips the types, checks the syntax and finds what each function captures. Nothing of it runs. */
export function compileProgram(source: string): CompiledProgram {
  if (latest?.source === source) return latest.compiled;
  compiler ??= (
    compileFunction(
      `${embeddedSource('program-compiler')}\nreturn stagelight;`,
    ) as () => typeof Compiler
  )();
  try {
    const compiled = compiler.compile(source);
    new Script(compiled.driver, { filename: PROGRAM_FILE });
    return (latest = { source, compiled }).compiled;
  } catch (error) {
    throw syntaxError(source, error as Error, 'program');
  }
}
