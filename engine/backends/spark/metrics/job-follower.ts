import type { PlannedStage } from '../../../model/events.ts';
import type { RestExecutor, RestJob, RestStage, SparkUi } from './rest.ts';
import { executorName, StageFollower, type Recorder } from './stage-follower.ts';
import { nameSparkStage, stageOperators } from './stage-operators.ts';

interface KnownStage {
  follower: StageFollower;
  /** The stage's last RDD. A later job that lists the stage as skipped gives it a new id, but this too. */
  rdd: number;
  ancestors: number[];
}

const lastRdd = ({ rddIds }: RestStage) => Math.max(...rddIds);

/** Follows a run's jobs and the cluster's executors through the REST API. */
export class JobFollower {
  /** By Spark's stage id. */
  private readonly stages = new Map<number, KnownStage>();
  private readonly skipped = new Map<number, RestStage>();
  private readonly settledJobs = new Set<number>();
  private readonly isActive: Map<string, boolean>;

  /** `labels` has the tag of each of the run's operations, with a name for its stages if it has one. */
  constructor(
    private readonly ui: SparkUi,
    executors: RestExecutor[],
    private readonly labels: Map<string, string | undefined>,
    private readonly record: Recorder,
  ) {
    this.isActive = new Map(executors.map(({ id, isActive }) => [id, isActive]));
  }

  hasSeen(sparkStage: number): boolean {
    return this.stages.has(sparkStage);
  }

  /** Records what is new. True if none of the run's jobs is still running. */
  async poll(): Promise<boolean> {
    const [executors, jobs] = await Promise.all([this.ui.executors(), this.ui.jobs()]);
    executors.forEach((executor) => this.followExecutor(executor));
    const tags = [...this.labels.keys()];
    let isSettled = true;
    for (const job of jobs.sort((a, b) => a.jobId - b.jobId)) {
      if (this.settledJobs.has(job.jobId)) continue;
      const tag = tags.find((own) => job.jobTags.some((theirs) => theirs.endsWith(own)));
      if (tag === undefined) continue;
      if (await this.followJob(job, this.labels.get(tag))) this.settledJobs.add(job.jobId);
      else isSettled = false;
    }
    return isSettled;
  }

  private followExecutor({ id, isActive, addTime, removeTime, removeReason }: RestExecutor): void {
    const executor = executorName(id);
    if (!this.isActive.has(id)) {
      this.record({ type: 'executor-added', executor }, this.ui.epochMs(addTime));
    }
    if (!isActive && this.isActive.get(id) !== false) {
      const message = `Spark lost the executor: ${removeReason?.split('\n')[0] ?? 'it gave no reason.'}`;
      const time = removeTime ? this.ui.epochMs(removeTime) : Date.now();
      this.record({ type: 'executor-lost', executor, message }, time);
    }
    this.isActive.set(id, isActive);
  }

  private async followJob(job: RestJob, label: string | undefined): Promise<boolean> {
    let isSettled = job.status !== 'RUNNING';
    // A stage's parents have lower ids, so they are known by the time it is.
    const earlier: KnownStage[] = [];
    for (const id of job.stageIds.sort((a, b) => a - b)) {
      const skipped = this.skipped.get(id);
      const attempts = skipped ? [skipped] : await this.ui.stageAttempts(id);
      const first = attempts[0]!;
      if (first.status === 'SKIPPED') this.skipped.set(id, first);
      if (!first.submissionTime) {
        earlier.push(
          ...[...this.stages.values()].filter((stage) => stage.rdd === lastRdd(first)).slice(-1),
        );
        continue;
      }
      // A stage is announced with its operators, which its page shows only once it has a task.
      if (first.status === 'ACTIVE' && !first.firstTaskLaunchedTime) {
        isSettled = false;
        continue;
      }
      const stage = this.stages.get(id) ?? (await this.announce(job, first, earlier, label));
      await stage.follower.follow(attempts);
      isSettled &&= stage.follower.isSettled;
      earlier.push(stage);
    }
    return isSettled;
  }

  /** Adaptive execution plans a stage only when its inputs are done, so stages appear one by one. */
  private async announce(
    job: RestJob,
    stage: RestStage,
    earlier: KnownStage[],
    label?: string,
  ): Promise<KnownStage> {
    const operators = await stageOperators(this.ui, job, stage);
    const id = this.stages.size;
    const ancestors = earlier.map(({ follower }) => follower.id);
    const parents = ancestors.filter(
      (one) => !earlier.some((other) => other.ancestors.includes(one)),
    );
    const role = parents.length > 0 ? 'reduce' : 'map';
    const planned: PlannedStage = {
      id,
      name: label ?? nameSparkStage(operators) ?? (role === 'map' ? 'Map' : 'Reduce'),
      role,
      operators: [...operators, `Stage ${stage.stageId} in Spark's UI`],
      inputs: parents.map((parent) => ({ stage: parent, via: 'shuffle' })),
      tasks: stage.numTasks,
    };
    const time = this.ui.epochMs(stage.submissionTime!);
    this.record({ type: 'stages-planned', stages: [planned], discarded: [] }, time);
    const known = {
      follower: new StageFollower(id, this.ui, this.record),
      rdd: lastRdd(stage),
      ancestors,
    };
    this.stages.set(stage.stageId, known);
    return known;
  }
}
