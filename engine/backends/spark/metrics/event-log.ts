// Follows an application through the event log that Spark writes. Its web UI would not do: that goes
// when the program stops, and takes the last stages with it.
import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type { PlannedStage, TaskIdentity } from '../../../model/events.ts';
import type { RestTask } from './rest.ts';
import { executorName, type Recorder } from './stage-follower.ts';
import { nameSparkStage } from './stage-operators.ts';
import { endOf } from './task-events.ts';

// The parts that we read. Names are Spark's.
interface StageInfo {
  'Stage ID': number;
  /** Such as `collect at /jobs/count.py:12`. */
  'Stage Name': string;
  'Number of Tasks': number;
  'Parent IDs': number[];
  'RDD Info': { 'RDD ID': number; Scope?: string }[];
  'Submission Time': number;
  'Completion Time': number;
  'Failure Reason'?: string;
}

type Figures = Record<string, number | undefined> | undefined;

interface TaskEvent {
  'Stage ID': number;
  'Task Info': Record<'Task ID' | 'Index' | `${'Launch' | 'Finish'} Time`, number> & {
    'Executor ID': string;
  };
  'Task End Reason': { Reason: string; Description?: string };
  'Task Metrics'?: { 'Disk Bytes Spilled': number } & Record<`${string} Metrics`, Figures>;
}

type LogEvent =
  | {
      Event: 'SparkListenerJobStart';
      'Job ID': number;
      'Submission Time': number;
      'Stage Infos': StageInfo[];
    }
  | {
      Event: 'SparkListenerJobEnd';
      'Job ID': number;
      'Completion Time': number;
      'Job Result': { Result: string };
    }
  | { Event: `SparkListenerStage${'Submitted' | 'Completed'}`; 'Stage Info': StageInfo }
  | ({ Event: `SparkListenerTask${'Start' | 'End'}` } & TaskEvent);

const STATUSES: Record<string, RestTask['status']> = { Success: 'SUCCESS', TaskKilled: 'KILLED' };

const lastRdd = (stage: StageInfo) => Math.max(...stage['RDD Info'].map((rdd) => rdd['RDD ID']));

function callSite(stage: StageInfo): { name: string; line?: number } {
  const [name = '', place = ''] = stage['Stage Name'].split(' at ');
  const line = /\.py:(\d+)$/.exec(place)?.[1];
  return { name: name.startsWith('$') ? 'Query' : name, ...(line && { line: Number(line) }) };
}

function operatorsOf(stage: StageInfo): string[] {
  const rdds = stage['RDD Info'].toSorted((a, b) => a['RDD ID'] - b['RDD ID']);
  const names = rdds.flatMap(({ Scope }) =>
    Scope ? (JSON.parse(Scope) as { name: string }).name : [],
  );
  return [...new Set(names.map((name) => name.trim()))];
}

function restTask(event: TaskEvent): Parameters<typeof endOf>[0] {
  const { 'Task Info': info, 'Task End Reason': end, 'Task Metrics': metrics } = event;
  const figure = (group: string, name: string) => metrics?.[`${group} Metrics`]?.[name] ?? 0;
  return {
    status: STATUSES[end.Reason] ?? 'FAILED',
    errorMessage: end.Description,
    duration: info['Finish Time'] - info['Launch Time'],
    taskMetrics: {
      diskBytesSpilled: metrics?.['Disk Bytes Spilled'] ?? 0,
      inputMetrics: {
        bytesRead: figure('Input', 'Bytes Read'),
        recordsRead: figure('Input', 'Records Read'),
      },
      outputMetrics: {
        bytesWritten: figure('Output', 'Bytes Written'),
        recordsWritten: figure('Output', 'Records Written'),
      },
      shuffleReadMetrics: {
        fetchWaitTime: figure('Shuffle Read', 'Fetch Wait Time'),
        remoteBytesRead: figure('Shuffle Read', 'Remote Bytes Read'),
        localBytesRead: figure('Shuffle Read', 'Local Bytes Read'),
        recordsRead: figure('Shuffle Read', 'Total Records Read'),
      },
      shuffleWriteMetrics: {
        bytesWritten: figure('Shuffle Write', 'Shuffle Bytes Written'),
        writeTime: figure('Shuffle Write', 'Shuffle Write Time'),
        recordsWritten: figure('Shuffle Write', 'Shuffle Records Written'),
      },
    },
  };
}

/** The log of one SparkContext. A program may have several in turn, so ids come from `next`. */
class ContextLog {
  private readonly decoder = new StringDecoder();
  private unfinished = '';
  /** By Spark's ids. */
  private readonly jobs = new Map<number, number>();
  private readonly listed = new Map<number, { job: number; rdd: number }>();
  private readonly stages = new Map<number, number>();
  private readonly tasks = new Map<number, TaskIdentity>();
  /** A later job lists a stage that it skips under a new id, but with the same last RDD. */
  private readonly stageOfRdd = new Map<number, number>();
  private readonly attempts = new Map<string, number>();

  constructor(
    readonly descriptor: number,
    private readonly next: { job: number; stage: number },
    private readonly record: Recorder,
  ) {}

  read(): void {
    const added = this.decoder.write(readFileSync(this.descriptor));
    const lines = (this.unfinished + added).split('\n');
    this.unfinished = lines.pop()!;
    for (const line of lines) this.follow(JSON.parse(line) as LogEvent);
  }

  private follow(event: LogEvent): void {
    switch (event.Event) {
      case 'SparkListenerJobStart':
        return this.startJob(event['Job ID'], event['Stage Infos'], event['Submission Time']);
      case 'SparkListenerJobEnd': {
        const status = event['Job Result'].Result === 'JobSucceeded' ? 'succeeded' : 'failed';
        const job = this.jobs.get(event['Job ID'])!;
        return this.record({ type: 'job-finished', job, status }, event['Completion Time']);
      }
      case 'SparkListenerStageSubmitted':
        return this.startStage(event['Stage Info']);
      case 'SparkListenerStageCompleted': {
        const info = event['Stage Info'];
        const stage = this.stages.get(info['Stage ID']);
        if (stage === undefined || info['Failure Reason']) return;
        return this.record({ type: 'stage-finished', stage }, info['Completion Time']);
      }
      case 'SparkListenerTaskStart':
        return this.startTask(event);
      case 'SparkListenerTaskEnd': {
        const { 'Task ID': id, 'Finish Time': time } = event['Task Info'];
        const identity = this.tasks.get(id);
        this.tasks.delete(id);
        if (identity) this.record(endOf(restTask(event), identity)!, time);
      }
    }
  }

  private startJob(id: number, stages: StageInfo[], time: number): void {
    const job = this.next.job++;
    this.jobs.set(id, job);
    for (const stage of stages) this.listed.set(stage['Stage ID'], { job, rdd: lastRdd(stage) });
    const [last, ...earlier] = stages.toSorted((a, b) => b['Stage ID'] - a['Stage ID']);
    const skipped = earlier.flatMap((stage) => this.stageOfRdd.get(lastRdd(stage)) ?? []);
    const site = last ? callSite(last) : { name: 'Job' };
    this.record({ type: 'job-started', job, ...site, skipped }, time);
  }

  private startStage(info: StageInfo): void {
    const { 'Stage ID': sparkId, 'Number of Tasks': tasks, 'Submission Time': time } = info;
    if (this.stages.has(sparkId) || tasks === 0) return;
    const id = this.next.stage++;
    const parents = info['Parent IDs'].flatMap(
      (parent) => this.stageOfRdd.get(this.listed.get(parent)?.rdd ?? -1) ?? [],
    );
    const operators = operatorsOf(info);
    const planned: PlannedStage = {
      id,
      job: this.listed.get(sparkId)?.job,
      name: nameSparkStage(operators) ?? callSite(info).name,
      role: parents.length > 0 ? 'reduce' : 'map',
      operators,
      inputs: parents.map((stage) => ({ stage, via: 'shuffle' })),
      tasks,
    };
    this.stages.set(sparkId, id);
    this.stageOfRdd.set(lastRdd(info), id);
    this.record({ type: 'stages-planned', stages: [planned], discarded: [] }, time);
    this.record({ type: 'stage-started', stage: id, tasks }, time);
  }

  private startTask({ 'Stage ID': sparkId, 'Task Info': info }: TaskEvent): void {
    const stage = this.stages.get(sparkId)!;
    const key = `${stage}/${info.Index}`;
    const attempt = (this.attempts.get(key) ?? 0) + 1;
    this.attempts.set(key, attempt);
    const executor = executorName(info['Executor ID']);
    const identity = { stage, task: info.Index, attempt, executor };
    this.tasks.set(info['Task ID'], identity);
    this.record({ type: 'task-started', ...identity }, info['Launch Time']);
  }
}

/** The logs in a folder. Spark flushes one whenever a job starts or a stage ends. */
export class EventLogs {
  private readonly logs = new Map<string, ContextLog>();
  private readonly next = { job: 0, stage: 0 };

  constructor(
    private readonly folder: string,
    private readonly record: Recorder,
  ) {}

  /** Records what is new. */
  read(): void {
    for (const file of readdirSync(this.folder).sort()) {
      const name = file.replace(/\.inprogress$/, '');
      if (file.startsWith('.') || this.logs.has(name)) continue;
      const descriptor = openSync(join(this.folder, file), 'r');
      this.logs.set(name, new ContextLog(descriptor, this.next, this.record));
    }
    for (const log of this.logs.values()) log.read();
  }

  close(): void {
    for (const { descriptor } of this.logs.values()) closeSync(descriptor);
  }
}
