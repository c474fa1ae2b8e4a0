import { formatCount, formatDuration, formatPercent, plural } from '../figures.ts';
import type { Finding, FinishedRun, Rule } from './rule.ts';
import { countedStages, coveredMs, durationOf, type StageState } from '../run-state/index.ts';
import { formatSize } from '../size.ts';
import { maxBy, median, sum } from '../statistics.ts';

/** How many times a typical task's rows make a task skewed. */
const SKEW = 2;
/** Below this, handing a task to a worker costs about as much as the task. */
const SMALL_TASK_MS = 2;
/** Enough for workers to even out their loads, and few enough to cost nothing. */
const TASKS_PER_WORKER = 4;

/** A stage this small and this brief would gain nothing from being cut up. */
const FEW_ROWS = 10_000;
const BRIEF_MS = 500;
/** However long these took, the time was a fixed cost. */
const VERY_FEW_ROWS = 100;

const finishedAttempts = (stage: StageState) =>
  stage.attempts.filter((attempt) => attempt.status === 'finished');

/** A rule about one stage at a time. */
export function perStage(
  judge: (stage: StageState, run: FinishedRun) => Finding | undefined,
): Rule {
  return (run) => {
    const findings = countedStages(run.state).flatMap((stage) => {
      const finding = judge(stage, run);
      return finding ? [{ ...finding, stage: stage.id }] : [];
    });
    return run.isProgram ? acrossRounds(findings) : findings;
  };
}

/** What a loop finds in each of its rounds is one finding, which costs the time of them all. */
function acrossRounds(findings: Finding[]): Finding[] {
  const alike = new Map<string, Finding[]>();
  for (const finding of findings) {
    if (!alike.get(finding.title)?.push(finding)) alike.set(finding.title, [finding]);
  }
  return [...alike.values()].map((rounds) => {
    const worst = maxBy(rounds, ({ ms }) => ms)!;
    if (rounds.length === 1) return worst;
    const spent = `${worst.spent}, over ${plural(rounds.length, 'run')} of it`;
    return { ...worst, spent, ms: sum(rounds, ({ ms }) => ms) };
  });
}

function heavyKeysOf(stage: StageState, { state }: FinishedRun): string[] {
  const shuffled = stage.inputs.filter((input) => input.via === 'shuffle');
  return shuffled
    .flatMap((input) => {
      const { heavyKeys = [], totals } = state.stages.get(input.stage) ?? {};
      return heavyKeys.map((heavy) => ({ ...heavy, of: totals!.rowsOut }));
    })
    .sort((a, b) => b.rows - a.rows)
    .slice(0, 3)
    .map(
      ({ key, rows, of }) => `“${key}” (about ${formatPercent(Math.min(1, rows / of))} of rows)`,
    );
}

/** Settings that cut a stage into about `tasks` tasks, where a setting decides that. */
function recut(stage: StageState, tasks: number, run: FinishedRun): Finding['remedy'] {
  if (run.state.engine !== 'local' || run.settings.sequential || run.isProgram) return undefined;
  if (stage.role === 'reduce') {
    if (stage.indivisible && run.settings.reducers !== 1) return undefined;
    const reducers = Math.min(1024, tasks);
    return { label: `Try ${plural(reducers, 'reducer')}`, settings: { reducers } };
  }
  const { partitionSize: given } = run.settings;
  const bytes = given && stage.finished > 1 ? given * stage.finished : stage.totals.bytesIn;
  const partitionSize = 2 ** Math.max(6, Math.floor(Math.log2(bytes / tasks)));
  if (partitionSize === given) return undefined;
  return { label: `Try ${formatSize(partitionSize)} partitions`, settings: { partitionSize } };
}

export const skew = perStage((stage, run) => {
  const { time, workers } = run.state;
  const attempts = finishedAttempts(stage);
  const rowsOf = (attempt: (typeof attempts)[number]) => attempt.metrics!.rowsIn;
  const largest = maxBy(attempts, rowsOf);
  const others = attempts.filter((attempt) => attempt !== largest);
  if (!largest || others.length === 0 || workers < 2) return undefined;
  const typicalRows = median(others.map(rowsOf));
  // With two or three partitions of a file, the short last one would pass for typical.
  if (stage.role === 'map' && others.length < 3) return undefined;
  if (rowsOf(largest) <= SKEW * typicalRows) return undefined;

  const keys = heavyKeysOf(stage, run);
  const typicalMs = median(others.map((attempt) => durationOf(attempt, time)));
  const combinable = run.settings.combine === false;
  const cause =
    keys.length > 0
      ? ` All rows of a key go to one task, and the heaviest ${keys.length > 1 ? 'keys are' : 'key is'} ${keys.join(', ')}.`
      : '';
  return {
    code: 'skew',
    title: `“${stage.name}” is skewed`,
    evidence: `Task ${largest.task} took in ${plural(rowsOf(largest), 'row')} and ran for ${formatDuration(durationOf(largest, time))}; a typical task had ${formatCount(typicalRows)} and ran for ${formatDuration(typicalMs)}.${cause}`,
    ms: coveredMs(attempts, time) - coveredMs(others, time),
    spent: 'waiting for that task',
    remedy: combinable
      ? { label: 'Try the combiner', settings: { combine: true } }
      : keys.length === 0
        ? recut(stage, attempts.length * TASKS_PER_WORKER, run)
        : undefined,
  };
});

export const tooFewTasks = perStage((stage, run) => {
  const { time, workers } = run.state;
  const tasks = stage.tasks ?? workers;
  if (tasks === 0 || tasks >= workers) return undefined;
  const wallMs = durationOf(stage, time);
  if (stage.totals.rowsIn < (wallMs < BRIEF_MS ? FEW_ROWS : VERY_FEW_ROWS)) return undefined;
  const remedy = recut(stage, workers * (stage.role === 'map' ? TASKS_PER_WORKER : 1), run);
  const why = run.isProgram
    ? ` An RDD has a task for each partition, and repartition(${workers}) gives it more.`
    : stage.indivisible && !remedy
      ? ' It needs all its rows in one place.'
      : '';
  return {
    code: 'few-tasks',
    title: `“${stage.name}” has too few tasks for ${plural(workers, 'worker')}`,
    evidence: `It ran as ${plural(tasks, 'task')}, so ${plural(workers - tasks, 'worker')} had no part in its ${formatDuration(wallMs)}.${why}`,
    ms: wallMs,
    spent: 'in this stage',
    remedy,
  };
});

export const tooSmallTasks = perStage((stage, run) => {
  const { time, workers } = run.state;
  const attempts = finishedAttempts(stage);
  const enough = Math.max(1, workers) * TASKS_PER_WORKER;
  const typicalMs = median(attempts.map((attempt) => durationOf(attempt, time)));
  if (attempts.length < 8 * enough || typicalMs >= SMALL_TASK_MS) return undefined;
  const rows = sum(attempts, (attempt) => attempt.metrics!.rowsIn) / attempts.length;
  return {
    code: 'small-tasks',
    title: `“${stage.name}” is cut into tasks that are too small`,
    evidence: `Its ${plural(attempts.length, 'task')} typically took ${formatDuration(typicalMs)} for ${plural(Math.round(rows), 'row')}, so much of the time went to handing them out.  About ${enough} would keep ${plural(workers, 'worker')} busy.`,
    ms: durationOf(stage, time),
    spent: 'in this stage',
    remedy: recut(stage, enough, run),
  };
});
