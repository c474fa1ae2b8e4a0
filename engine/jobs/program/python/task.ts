// Runs a task of a Python program in this thread's Python process, which lasts through a run.
import { startChild } from '../../../backends/local/child-process.ts';
import { StagelightError } from '../../../model/errors.ts';
import type { Program, RunTask, TaskHost } from '../language.ts';
import type { Message, Recipe, TaskRequest } from '../protocol.ts';
import { describeEnd, PythonChild } from './child.ts';

interface Worker {
  program: string;
  child: PythonChild<TaskRequest>;
  /** The end of what it has written past `sys.stdout` and `sys.stderr`, as C and commands do. */
  output: string;
}

/** Small pieces travel together, since each answer costs a switch between processes. */
const LEAST_ANSWER_BYTES = 2 ** 18;
const MOST_OUTPUT = 2 ** 16;

let current: Worker | undefined;

async function workerFor(program: Program): Promise<Worker> {
  if (current?.program === program.id) return current;
  await current?.child.kill();
  const child = startChild(
    () => new PythonChild<TaskRequest>(program.interpreter!, 'worker', program),
  );
  const worker = (current = { program: program.id, child, output: '' });
  for (const stream of [child.process.stdout, child.process.stderr]) {
    stream?.setEncoding('utf8').on('data', (text) => {
      worker.output = `${worker.output}${text}`.slice(-MOST_OUTPUT);
    });
  }
  void child.ended.then(() => current === worker && (current = undefined));
  return worker;
}

/** Each partition after those that it is made from. Python cannot read deeply nested JSON. */
function flatten(root: Recipe): object[] {
  const nodes: object[] = [];
  const pending = [root];
  for (let recipe; (recipe = pending.pop());) {
    nodes.push('from' in recipe ? { ...recipe, from: recipe.from.length } : recipe);
    if ('from' in recipe) for (const parent of recipe.from) pending.push(parent);
  }
  return nodes.reverse();
}

/** The head says whether there may be more. */
function nextPieces(request: Message<TaskRequest>, host: TaskHost): Message<boolean> {
  const parts: Uint8Array[] = [];
  for (let bytes = 0; bytes < LEAST_ANSWER_BYTES;) {
    const piece = host(request);
    if (piece.length === 0) return { head: false, parts };
    parts.push(...piece);
    for (const part of piece) bytes += part.length;
  }
  return { head: true, parts };
}

/** Gives the task's last message, or nothing if the process has ended. */
async function serve({ child }: Worker, host: TaskHost) {
  for (let request; (request = await child.receive());) {
    const { op } = request.head;
    if (op === 'done' || op === 'failed') return request;
    if (op === 'read' || op === 'unspill') child.send(nextPieces(request, host));
    else if (op === 'broadcast') child.send({ head: false, parts: host(request) });
    else host(request);
  }
}

export const runPythonTask: RunTask = async (program, { head, parts }, host) => {
  const worker = await workerFor(program);
  worker.child.send({ head: { ...head, recipe: flatten(head.recipe) }, parts });
  const last = await serve(worker, host).catch(async (error: unknown) => {
    // It is in the middle of the task, and of no use for another.
    await worker.child.kill();
    throw error;
  });
  if (!last) {
    const end = describeEnd(await worker.child.ended);
    const message = `The Python process of a task ${end}.\n${worker.output.slice(-2000)}`;
    throw new StagelightError('job-failed', message.trimEnd());
  }
  const text = worker.output;
  worker.output = '';
  if (text) host({ head: { op: 'print', stream: 'stderr', text }, parts: [] });
  host(last);
};
