// Runs a Python program's driver, and passes its requests to the engine.
import { finished } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { StagelightError } from '../../../model/errors.ts';
import { programFailure, type Failure } from '../failures.ts';
import type { DriverHost, Program, RunDriver } from '../language.ts';
import type { DriverRequest } from '../protocol.ts';
import { exitFailure, PythonChild } from './child.ts';

/** Besides its requests, a driver says that it has started, and what exception ended it. */
type Said = DriverRequest | { op: 'started'; executable: string } | ({ op: 'failed' } & Failure);
type Driver = PythonChild<Said>;

/** A system's `python3` may be too old while a newer one is installed beside it. */
const USUAL_NAMES = ['python3', 'python', ...[14, 13, 12, 11, 10].map((v) => `python3.${v}`)];
/** How long output may go on after the driver has ended, from a process that has left its group. */
const LAST_OUTPUT_MS = 1000;

function noPython(chosen: string | undefined, end: number | string): StagelightError {
  const install =
    'Install it, such as with `apt install python3` or `brew install python`, or name one in PYSPARK_PYTHON.';
  const why = end === 'ENOENT' ? 'there is no such program' : 'it is not such a Python';
  return new StagelightError(
    'unavailable',
    chosen
      ? `Python programs need Python 3.10 or later. PYSPARK_PYTHON is ${chosen}, and ${why}. Correct or unset it.`
      : `Python programs need Python 3.10 or later, and there is none on the PATH. ${install}`,
  );
}

/** Asking each Python for its version first would cost as much as starting it. */
async function startDriver(program: Program, host: DriverHost, spawned: (driver: Driver) => void) {
  const chosen = process.env.PYSPARK_PYTHON || undefined;
  let end: number | string = 'ENOENT';
  for (const python of chosen ? [chosen] : USUAL_NAMES) {
    host.signal.throwIfAborted();
    const driver: Driver = new PythonChild(python, 'driver', program, host.start);
    spawned(driver);
    const first = (await driver.receive())?.head;
    if (first?.op === 'started') {
      // Workers skip a version manager's shim, which takes longer to start than Python does.
      program.interpreter = chosen ?? (first.executable || python);
      return driver;
    }
    end = await driver.kill();
  }
  host.signal.throwIfAborted();
  throw noPython(chosen, end);
}

async function serve(driver: Driver, host: DriverHost): Promise<Failure | undefined> {
  let failure: Failure | undefined;
  for (let said; (said = await driver.receive());) {
    const { head, parts } = said;
    if (head.op === 'failed') failure = head;
    const isRequest = head.op !== 'failed' && head.op !== 'started';
    driver.send(isRequest ? await host.answer({ head, parts }) : { head: {}, parts: [] });
  }
  return failure;
}

function passOutput({ process }: Driver, host: DriverHost): Promise<unknown> {
  return Promise.allSettled(
    (['stdout', 'stderr'] as const).map((name) =>
      finished(
        process[name]!.setEncoding('utf8').on('data', (text) => host.print(name, `${text}`)),
      ),
    ),
  );
}

export const runPythonDriver: RunDriver = async (program, host) => {
  let latest: Driver | undefined;
  const stop = () => void latest?.kill();
  host.signal.addEventListener('abort', stop);
  try {
    const driver = await startDriver(program, host, (spawned) => (latest = spawned));
    const output = passOutput(driver, host);
    // The program starts only now, so nothing that it prints comes before a listener.
    driver.send({ head: {}, parts: [] });
    const failure = await serve(driver, host);
    const end = await driver.ended;
    await Promise.race([output, setTimeout(LAST_OUTPUT_MS, undefined, { ref: false })]);
    host.signal.throwIfAborted();
    if (failure) throw programFailure(program, failure);
    if (end !== 0) throw exitFailure(end);
  } finally {
    host.signal.removeEventListener('abort', stop);
    await latest?.kill();
    for (const stream of latest?.process.stdio ?? []) stream?.destroy();
  }
};
