// The main thread's end of a TypeScript driver, which has a thread of its own so that it can be stopped.
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { tuneForUserCode } from '../../../backends/local/optimizer-budget.ts';
import { packagePath } from '../../../package-path.ts';
import { StagelightError } from '../../../model/errors.ts';
import { programFailure } from '../failures.ts';
import type { DriverHost, Program, RunDriver } from '../language.ts';
import type { DriverRequest, DriverStart, Message } from '../protocol.ts';
import { failureText, type Ending } from './runtime.ts';

export interface DriverData {
  program: Program;
  start: DriverStart;
  replies: MessagePort;
  /** Its one element is set when a reply is in the port. */
  answered: Int32Array;
}

export type FromDriver =
  { request: Message<DriverRequest>; waits: boolean } | { ending: Ending | null };

function failureOf(program: Program, ending: Ending): StagelightError {
  const { line, report, isLimit } = ending;
  // A task's failure already has its own line.
  if (report?.span) return StagelightError.from(report);
  const code = isLimit ? 'limit-exceeded' : report?.code;
  return programFailure(program, { message: failureText('The program', ending), line, code });
}

function endingOf(thread: Worker, host: DriverHost, reply: (message: unknown) => void) {
  return new Promise<Ending | null>((resolve, reject) => {
    host.signal.addEventListener('abort', () => reject(host.signal.reason as Error));
    thread.on('message', (message: FromDriver) => {
      if ('ending' in message) resolve(message.ending);
      else
        host
          .answer(message.request)
          .then((answer) => message.waits && reply(answer))
          .catch(reject);
    });
    thread.on('error', (error: NodeJS.ErrnoException) => {
      const isLimit = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      resolve({ what: isLimit ? 'its driver ran out of memory.' : error.message, isLimit });
    });
    thread.on('exit', (code) =>
      resolve(code === 0 ? null : { what: `it exited with code ${code}.` }),
    );
  });
}

export const runTypeScriptDriver: RunDriver = async (program, host) => {
  host.signal.throwIfAborted();
  const { port1, port2: replies } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const thread = new Worker(packagePath('dist', 'program-driver.thread.js'), {
    workerData: { program, start: host.start, replies, answered } satisfies DriverData,
    transferList: [replies],
    execArgv: [],
  });
  const untune = program.trusted && tuneForUserCode();
  try {
    const ending = await endingOf(thread, host, (answer) => {
      port1.postMessage(answer);
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
    });
    if (ending) throw failureOf(program, ending);
  } finally {
    if (untune) untune();
    await thread.terminate();
    port1.close();
  }
};
