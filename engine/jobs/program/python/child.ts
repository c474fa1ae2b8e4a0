// A Python process that runs our `pyspark` package, as a driver or as a worker.
//
// It leads a process group, so that what the program starts ends with it. Besides its channel it has a
// lifeline, a pipe on which nothing is sent: when our end closes, however that comes about, the
// system kills the group. python/stagelight_launch.py sets that up.
import { spawn, type ChildProcess } from 'node:child_process';
import { delimiter } from 'node:path';
import type { Duplex } from 'node:stream';
import { killGroup } from '../../../backends/local/child-process.ts';
import { StagelightError } from '../../../model/errors.ts';
import { packagePath } from '../../../package-path.ts';
import { frameOf, messagesOn } from '../frames.ts';
import type { Program } from '../language.ts';
import type { Message } from '../protocol.ts';

const CHANNEL = 3;
const LIFELINE = 4;

function environment(): NodeJS.ProcessEnv {
  // For the Python processes that a program starts in its turn.
  const paths = [packagePath('python'), packagePath('python', 'vendor'), process.env.PYTHONPATH];
  return {
    ...process.env,
    // Keys are placed by their hash, so every process has to hash text alike.
    PYTHONHASHSEED: '0',
    PYTHONPATH: paths.filter(Boolean).join(delimiter),
  };
}

export class PythonChild<Request> {
  readonly process: ChildProcess;
  /** Gives the exit code or the signal, or the system's code for why it could not start. */
  readonly ended: Promise<number | string>;
  private readonly channel: Duplex | undefined;
  private readonly messages: AsyncIterator<Message<Request>, void> | undefined;

  constructor(python: string, role: 'driver' | 'worker', program: Program, start: object = {}) {
    const stdin = role === 'driver' && program.path ? 'inherit' : 'ignore';
    const child = spawn(python, [packagePath('python', 'stagelight_launch.py'), role], {
      cwd: program.folder,
      env: environment(),
      stdio: [stdin, 'pipe', 'pipe', 'pipe', 'pipe'],
      detached: process.platform !== 'win32',
    });
    this.process = child;
    this.ended = new Promise((resolve) => {
      child.on('error', (error: NodeJS.ErrnoException) => resolve(error.code ?? error.message));
      child.once('exit', (code, signal) => {
        killGroup(child.pid!);
        child.stdio[LIFELINE]?.destroy();
        resolve(code ?? signal!);
      });
    });
    if (child.pid === undefined) return;
    // A broken pipe means that the process has ended, which `ended` tells better.
    for (const stream of child.stdio) stream?.on('error', () => {});
    this.channel = child.stdio[CHANNEL] as Duplex;
    this.messages = messagesOn<Request>(this.channel);
    const head = { ...start, file: program.path ?? 'program.py' };
    this.send({ head, parts: [Buffer.from(program.source)] });
  }

  send(message: Message<unknown>): void {
    const { channel } = this;
    if (!channel?.writable) return;
    channel.cork();
    for (const piece of frameOf(message)) channel.write(piece);
    channel.uncork();
  }

  /** Gives nothing once the process has ended. */
  async receive(): Promise<Message<Request> | undefined> {
    const next = await this.messages?.next().catch(() => undefined);
    return next?.value ?? undefined;
  }

  /** Settles once the process has gone. */
  kill(): Promise<number | string> {
    const { pid, exitCode, signalCode } = this.process;
    if (pid !== undefined && exitCode === null && signalCode === null) killGroup(pid);
    return this.ended;
  }
}

export function describeEnd(end: number | string): string {
  if (typeof end === 'number') return `exited with code ${end}`;
  if (end === 'SIGKILL') return 'was killed, as happens when the machine runs out of memory';
  return end.startsWith('SIG') ? `was ended by ${end}` : `could not start (${end})`;
}

export function exitFailure(end: number | string): StagelightError {
  const error = new StagelightError('job-failed', `The program ${describeEnd(end)}.`);
  if (typeof end === 'number') error.exitCode = end;
  return error;
}
