// Programs: a driver in the user's own code, whose actions are jobs over a lineage of RDDs.
//
// protocol.ts is the contract between the engine and a language's library, and the place to start.
// On the main thread, requests.ts answers the driver, stages.ts cuts a job and scheduler.ts runs it. On a
// worker, task.ts serves one task. typescript/ and python/ start each language's drivers and tasks.
//
// What a program gives never depends on the number of workers, or on a retry.
import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Execution } from '../../backends/backend.ts';
import { StagelightError } from '../../model/errors.ts';
import type { Notice } from '../../model/notice.ts';
import type { Session } from '../../session/index.ts';
import type { JobDefinition, JobHost, JobResults, PlannedJob, Terminal } from '../kind.ts';
import { ParameterValues, refuseValue } from '../parameters.ts';
import type { Program, RunDriver } from './language.ts';
import { ProgramPaths } from './paths.ts';
import { Printed } from './printed.ts';
import { DatasetCopies, OPENS_FILES } from './python/dataset-copies.ts';
import { Requests } from './requests.ts';
import { localRunner, type Sized, type TaskRunner } from './runner.ts';
import { ProgramTables } from './tables/index.ts';
import { compileProgram } from './typescript/compile.ts';

export interface ProgramPlan extends PlannedJob, Pick<Program, 'language' | 'source'> {
  args: string[];
  params: Record<string, unknown>;
  terminal?: Terminal;
}

/** Among a run's results, the folder of what its program saved. */
export const SAVED_FILES = 'files';

const DRIVERS: Record<Program['language'], () => Promise<RunDriver>> = {
  typescript: async () => (await import('./typescript/driver.ts')).runTypeScriptDriver,
  python: async () => (await import('./python/driver.ts')).runPythonDriver,
};

export async function runProgram<Chunk extends Sized>(
  session: Session,
  runner: TaskRunner<Chunk>,
  { language, source, args, params, terminal }: ProgramPlan,
  host: JobHost,
): Promise<JobResults> {
  const folder = terminal?.folder ?? join(session.folder, SAVED_FILES);
  mkdirSync(folder, { recursive: true });
  const program: Program = {
    language,
    source,
    path: terminal?.path,
    folder,
    id: randomUUID(),
    trusted: language === 'python' || host.trustScripts,
    limits: host.limits,
    ...(language === 'typescript' && { compiled: compileProgram(source) }),
  };
  const copies = new DatasetCopies(folder);
  const paths = new ProgramPaths(folder, terminal ? undefined : session.tables, copies.has);
  const tables = new ProgramTables(session, paths, host);
  const printed = new Printed(session, terminal?.print);
  const requests = new Requests({ program, session, runner, paths, tables, printed });
  const { combine = true, reducers } = session.settings;
  try {
    if (language === 'python' && !terminal) {
      const words = OPENS_FILES.test(source) ? [source, ...args].join(' ') : '';
      await copies.make(session.tables, words, session.signal);
    }
    await (
      await DRIVERS[language]()
    )(program, {
      start: { args, params, defaultParallelism: availableParallelism(), combine, reducers },
      answer: (request) => requests.answer(request),
      print: printed.print,
      signal: session.signal,
    });
    return { result: tables.result ?? printed.table(join(session.folder, 'result')) };
  } finally {
    await session.idle();
    printed.flush();
    tables.close();
    await copies.remove();
  }
}

/** The parameter `args`. Without it, a program on a server is given the names of the run's tables. */
function argsOf(given: unknown, tables: string[]): string[] {
  if (given === undefined || given === null) return tables;
  const words = Array.isArray(given) ? (given as unknown[]) : [given];
  if (words.some((word) => typeof word === 'object')) refuseValue('args', 'a list of texts', given);
  return words.map(String);
}

function definitionOf(language: Program['language']): JobDefinition<ProgramPlan> {
  return {
    isOpaque: true,
    tables: () => [],
    plan({ source, header }, { tables, params: given, terminal }) {
      const { args, ...params } = new ParameterValues(header.params, given).json();
      const root = { kind: 'values' as const, rows: [], fields: [] };
      const query = { root, subqueries: [], fields: [] };
      const words = argsOf(args, terminal ? [] : [...tables.keys()]);
      return { ...query, language, source, args: words, params, terminal };
    },
    run: (session, plan, host) =>
      runProgram(session, localRunner(session, session.callStages()), plan(), host),
  };
}

export const typeScriptProgram: JobDefinition<ProgramPlan> = {
  ...definitionOf('typescript'),
  check: ({ source }) => void compileProgram(source),
  async spark() {
    const { programOnSpark } = await import('./spark/index.ts');
    return programOnSpark<ProgramPlan>(runProgram);
  },
};

async function submitPython(execution: Execution, { source, args, terminal }: ProgramPlan) {
  const { submitToSpark } = await import('./python/on-spark.ts');
  const notice = (notice: Notice) => execution.emit({ type: 'notice', notice });
  const printed = new Printed({ emit: execution.emit, notice }, terminal?.print);
  const folder = terminal?.folder ?? join(execution.folder, SAVED_FILES);
  const tables = terminal ? {} : execution.tables;
  const submission = { source, args, path: terminal?.path, folder, tables, print: printed.print };
  await submitToSpark(submission, execution).finally(() => printed.flush());
  return { result: printed.table(join(execution.folder, 'result')) };
}

export const pythonProgram: JobDefinition<ProgramPlan> = {
  ...definitionOf('python'),
  submit: submitPython,
  permit({ allowPython }) {
    if (allowPython) return;
    throw new StagelightError(
      'forbidden',
      'Python has no sandbox, so it runs only where that was allowed. Start the server with --allow-python.',
    );
  },
};
