// Answers what a driver asks.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { InputFile } from '../../formats/csv/index.ts';
import { groupBySize, totalBytes } from '../../formats/source.ts';
import { reportError } from '../../model/errors.ts';
import { describeFields } from '../../model/sql-type.ts';
import { typedFields } from './tables/rows.ts';
import type { Session } from '../../session/index.ts';
import { Allowance } from './allowance.ts';
import { collectTooLarge } from './failures.ts';
import type { Program } from './language.ts';
import { checkPartitions } from './lineage.ts';
import { lineSplits } from './lines.ts';
import type { ProgramPaths } from './paths.ts';
import type { Printed } from './printed.ts';
import type { DriverReply, DriverRequest, Message, Step } from './protocol.ts';
import type { Sized, TaskRunner } from './runner.ts';
import { refuseExisting, saveFolder } from './save-folder.ts';
import { Scheduler } from './scheduler.ts';
import type { ProgramTables } from './tables/index.ts';
import type { TaskInput } from './task-inputs.ts';

type Request<Op> = Extract<DriverRequest, { op: Op }>;
type Answer = { value?: unknown; parts?: Uint8Array[] } | void;

export interface ProgramRun<Chunk extends Sized> {
  program: Program;
  session: Session;
  runner: TaskRunner<Chunk>;
  paths: ProgramPaths;
  tables: ProgramTables;
  printed: Printed;
}

/** Larger functions go to workers without a copy. */
const LEAST_SHARED_BYTES = 2 ** 15;
const MOST_FILES_BYTES = 32 * 2 ** 20;
const MOST_ACCUMULATORS = 200;
const LONGEST_VALUE = 200;

function sendable(bytes: Uint8Array): Uint8Array {
  if (bytes.length < LEAST_SHARED_BYTES) return new Uint8Array(bytes);
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}

function wholeFiles(files: InputFile[], least = 2): InputFile[][] {
  const sized = files.map((file) => ({ ...file, bytes: statSync(file.path).size }));
  return groupBySize(sized, Math.min(MOST_FILES_BYTES, Math.ceil(totalBytes(sized) / least)));
}

export class Requests<Chunk extends Sized> {
  private readonly scheduler: Scheduler<Chunk>;
  private readonly shared: Allowance;
  private readonly saved: Allowance;

  constructor(private readonly run: ProgramRun<Chunk>) {
    this.scheduler = new Scheduler(run.program, run.session, run.runner, run.printed.print);
    this.shared = new Allowance(
      run.runner.sharedBytes,
      'Broadcasts and the variables that functions have captured',
      'Broadcast a large value once, destroy those that are done with, or raise the memory limit.',
    );
    this.saved = new Allowance(
      run.program.limits.resultBytes,
      'The saved files',
      'Save less, or raise the limit result-bytes.',
    );
  }

  async answer({ head, parts }: Message<DriverRequest>): Promise<Message<DriverReply>> {
    try {
      const answer = (await this.serve(head, parts)) ?? {};
      return { head: { value: answer.value }, parts: answer.parts ?? [] };
    } catch (error) {
      return { head: { error: reportError(error) }, parts: [] };
    }
  }

  private async serve(request: DriverRequest, parts: Uint8Array[]): Promise<Answer> {
    const { scheduler } = this;
    const { session, runner, tables, printed } = this.run;
    session.signal.throwIfAborted();
    switch (request.op) {
      case 'define':
        return { value: await this.define(request.step, parts) };
      case 'run':
        printed.flush();
        return this.runJob(request, sendable(parts[0]!));
      case 'persist':
        return scheduler.persist(request.step, request.name, request.onDisk ?? false);
      case 'unpersist':
        return scheduler.unpersist(scheduler.lineage.get(request.step));
      case 'forget':
        this.shared.set(`step ${request.step}`);
        return scheduler.forget(request.step);
      case 'broadcast':
        this.shared.set(`broadcast ${request.id}`, parts[0]?.length);
        return runner.broadcast(request.id, parts[0]);
      case 'accumulators': {
        const values = request.values.slice(0, MOST_ACCUMULATORS).map(({ id, name, value }) => ({
          id: +id,
          name: String(name).slice(0, LONGEST_VALUE),
          value: String(value).slice(0, LONGEST_VALUE),
        }));
        return session.emit({ type: 'accumulators', values });
      }
      case 'print':
        return printed.print(request.stream === 'stdout' ? 'stdout' : 'stderr', `${request.text}`);
      case 'notice':
        return session.notice({ code: 'program', message: `${request.message}`.slice(0, 1000) });
      case 'result':
        return tables.setResult(request.sql);
      case 'view':
        return tables.setView(request.name, request.sql);
      case 'frame':
        printed.flush();
        return tables.frame(request, parts);
      case 'find-table':
        return { value: await tables.find(request.name) };
    }
  }

  private async define(step: Step, parts: Uint8Array[]): Promise<number> {
    const { lineage } = this.scheduler;
    if (step.kind === 'shuffle' || step.kind === 'narrow') {
      const [first] = (step.kind === 'shuffle' ? [step.parent] : step.parents).map((id) =>
        lineage.get(id),
      );
      const count =
        step.kind === 'shuffle' ? step.partitions : (step.reads?.length ?? first!.partitions);
      this.shared.set(`step ${step.id}`, parts[0]!.length);
      return lineage.add({ step, partitions: checkPartitions(count), code: sendable(parts[0]!) });
    }
    const inputs = await this.inputsOf(step, parts);
    return lineage.add({ step, partitions: checkPartitions(inputs.length), inputs });
  }

  private async inputsOf(
    step: Exclude<Step, { kind: 'shuffle' | 'narrow' }>,
    parts: Uint8Array[],
  ): Promise<TaskInput<Chunk>[]> {
    const { session, runner, paths, tables } = this.run;
    if (step.kind === 'data')
      return runner
        .hold(parts, (i) => Number(step.rows[i]) || 0)
        .map((chunk) => ({ format: 'chunks', chunks: [chunk] }));
    if (step.kind === 'query') {
      const table = await tables.query(step.sql, step.name ?? 'sql', step.line);
      return table.parts.map((part) => ({ format: step.as, table: { ...table, parts: [part] } }));
    }
    const files = paths.files(step.path);
    const least =
      step.leastPartitions === undefined ? undefined : checkPartitions(step.leastPartitions);
    if (step.as === 'files') {
      const named = files.map((file) => ({ ...file, name: paths.uriOf(file) }));
      return wholeFiles(named, least).map((group) => ({ format: 'files', files: group }));
    }
    const splits = lineSplits(files, least, session.settings.partitionSize);
    return splits.map((split) => ({ format: 'lines', split }));
  }

  private async runJob({ output, ...request }: Request<'run'>, code: Uint8Array): Promise<Answer> {
    const { scheduler } = this;
    const { session, runner, paths, tables } = this.run;
    const { step, partitions, name, line } = request;
    const action = { step, partitions, name, line, code };
    const counts = (written: Chunk[][]) => written.map((chunks) => chunks.length);
    const save = (folder: string, written: Chunk[][], gzip?: boolean) =>
      saveFolder(
        folder,
        written.map((chunks) => runner.load(chunks)),
        gzip,
      );
    const loaded: Uint8Array[] = [];
    let value: number[] = [];

    if (output.kind === 'chunks') {
      const mostBytes = this.driverBytes();
      value = await scheduler.run({ ...action, mostBytes }, async (written) => {
        if (totalBytes(written.flat()) > mostBytes) throw collectTooLarge(mostBytes);
        for await (const chunk of runner.load(written.flat())) loaded.push(chunk);
        return counts(written);
      });
    } else if (output.kind === 'folder') {
      const folder = paths.place(output.path);
      refuseExisting(folder, output.path);
      await scheduler.run(action, async (written) => {
        this.saved.set(folder, totalBytes(written.flat()));
        const bytes = await save(folder, written, output.gzip);
        const path = paths.shown(folder);
        session.emit({ type: 'files-saved', path, files: written.length, bytes });
      });
    } else if (output.kind === 'objects') {
      const path = join(tables.newFolder(), 'rows');
      const { name } = output;
      const bytes = await scheduler.run(action, (written) => save(path, written));
      if (bytes > 0) await tables.addFiles(name, [{ path, name }], { format: 'json' });
      else await tables.addBlocks(name, [{ name: 'value', type: 'text' }], [[]], () => []);
    } else {
      const fields = describeFields(typedFields(output.fields));
      await scheduler.run({ ...action, fields }, (written) =>
        tables.addBlocks(output.name, fields, written, (chunks) => runner.load(chunks)),
      );
    }
    return { value, parts: [...loaded, ...scheduler.updates.splice(0)] };
  }

  private driverBytes(): number {
    const { language, trusted, limits } = this.run.program;
    const room = language === 'typescript' && !trusted ? limits.scriptBytes / 4 : Infinity;
    return Math.min(room, this.run.runner.driverBytes, limits.resultBytes);
  }
}
