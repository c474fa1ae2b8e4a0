// Spark's RDDs for TypeScript programs. The same code runs on V8 and in the sandbox: see link.ts.
//
// On the driver, context.ts and rdd-core.ts build a lineage whose steps are calls (calls.ts) of the
// operations in operations.ts. code.ts serialises the program's functions. executor.ts runs a task.
import type { CompiledProgram } from '../../language.ts';
import type { DriverStart, TaskStart } from '../../protocol.ts';
import type { CodeDialect } from './code.ts';
import { SparkContext } from './context.ts';
import { Driver } from './driver.ts';
import { Executor } from './executor.ts';
import { describeThrown, ProgramError, type Link, type Piece, type Thrown } from './link.ts';
import { RDD } from './rdd.ts';
import { checkCalls, CONTEXT_SIGNATURES, RDD_SIGNATURES } from './signatures.ts';

checkCalls(RDD.prototype, RDD_SIGNATURES);
checkCalls(SparkContext.prototype, CONTEXT_SIGNATURES);

export type ProgramModule = (
  tag: CodeDialect['tag'],
  importer: (module: string, name: string) => unknown,
  console: Console,
) => unknown;

export interface Library {
  /** Calls `end` once, with what went wrong if anything did. */
  drive(start: DriverStart, end: (thrown?: Thrown) => void): void;
  /** Gives what went wrong, if anything did. */
  runTask(start: TaskStart, parts: Piece[]): Thrown | undefined;
}

async function drive({ driver: code, units }: CompiledProgram, link: Link, start: DriverStart) {
  const driver = new Driver(units, link, start);
  const { tag, named } = driver.dialect;
  const module = link.evaluate(code) as ProgramModule;
  const main = await module(tag, (from, name) => named.import(from, name), link.console);
  if (typeof main !== 'function')
    throw new ProgramError('The default export has to be a function, `main(sc, args)`.');
  const sc = new SparkContext(driver);
  const result: unknown = await (main as (...args: unknown[]) => unknown)(sc, start.args);
  if (result instanceof RDD) result.saveAsResult();
  else if (Array.isArray(result)) sc.parallelize(result, 1).saveAsResult();
  driver.showAccumulators();
}

export function openLibrary(compiled: CompiledProgram, link: Link): Library {
  let executor: Executor | undefined;
  return {
    drive: (start, end) =>
      void drive(compiled, link, start).then(
        () => end(),
        (error) => end(describeThrown(error)),
      ),
    runTask: (start, parts) => (executor ??= new Executor(compiled.units, link)).run(start, parts),
  };
}
