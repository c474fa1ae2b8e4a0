import { formatDuration, formatPercent, plural } from '../figures.ts';
import type { Rule } from './rule.ts';
import {
  coveredMs,
  jobMs,
  lostExecutors,
  phaseMs,
  recoveryCost,
  timeBreakdown,
} from '../run-state/index.ts';

const tryWorkers = (workers: number) => ({
  label: `Try ${plural(workers, 'worker')}`,
  settings: { workers, sequential: false },
});

export const idleWorkers: Rule = ({ state, isProgram }) => {
  const { workers, time } = state;
  // After a loss, workers stand idle because of it, and the finding on recovery says so.
  if (workers < 2 || state.attempts.size === 0 || lostExecutors(state).length > 0) return [];
  const total = jobMs(state);
  const noTaskMs = total - coveredMs([...state.attempts.values()], time);
  const { imbalanceMs } = timeBreakdown(state);
  const ms = noTaskMs + imbalanceMs;
  if (ms < total / 3) return [];
  const cause = isProgram
    ? `the driver started, ran the program's own code and scheduled ${plural(state.jobs.length, 'job')}`
    : 'the job was being planned and scheduled';
  // Fewer workers wait less for each other, but plan no faster.
  const fewer =
    state.engine === 'local' && imbalanceMs > noTaskMs
      ? tryWorkers(Math.ceil(workers / 2))
      : undefined;
  return [
    {
      code: 'idle-workers',
      title: 'Workers were often idle',
      evidence: `For ${formatDuration(noTaskMs)} no task was running, as ${cause}. Each worker also waited ${formatDuration(imbalanceMs)}, on average, for the others to finish a stage.`,
      ms,
      spent: 'idle',
      remedy: fewer,
    },
  ];
};

export const workersAndCores: Rule = ({ state }) => {
  const { workers, cores } = state;
  if (state.engine !== 'local' || workers === cores) return [];
  const { workMs, shuffleMs } = timeBreakdown(state);
  const ms = workMs + shuffleMs;
  const common = { ms, spent: 'in stages of several tasks', remedy: tryWorkers(cores) };
  if (workers > cores) {
    const evidence = `${plural(workers, 'worker')} took turns on ${plural(cores, 'core')}, which makes each task slower.`;
    return [{ code: 'too-many-workers', title: 'Workers outnumber cores', evidence, ...common }];
  }
  const divisible = [...state.stages.values()].some((stage) => stage.finished > workers);
  if (!divisible) return [];
  const evidence = `The run used ${workers} of ${plural(cores, 'core')}, though ${formatPercent(ms / state.time)} of its time went to tasks that can run side by side.`;
  return [{ code: 'spare-cores', title: 'Cores were left unused', evidence, ...common }];
};

export const setUp: Rule = ({ state }) => [
  {
    code: 'start-up',
    title: 'Workers had to start first',
    evidence: `Starting their threads took ${formatDuration(phaseMs(state, 'worker-startup'))}. They stay warm for the next run.`,
    ms: phaseMs(state, 'worker-startup'),
    spent: 'starting workers',
  },
  {
    code: 'staging',
    title: 'The data had to be copied to Spark',
    evidence: `Staging it as Parquet took ${formatDuration(phaseMs(state, 'staging'))}. Later runs use the same copy.`,
    ms: phaseMs(state, 'staging'),
    spent: 'staging',
  },
];

export const repeatedWork: Rule = ({ state }) => {
  const wasted = [...state.attempts.values()].filter((attempt) => attempt.status !== 'finished');
  const lost = lostExecutors(state);
  if (wasted.length === 0 && lost.length === 0) return [];
  const common = { ms: coveredMs(wasted, state.time), spent: 'on attempts that did not count' };
  const attempts = `${plural(wasted.length, 'attempt')} did not count`;
  if (lost.length > 0) {
    const names = lost.map((executor) => executor.id).join(', ');
    const title = `The run recovered from losing ${lost.length > 1 ? plural(lost.length, 'worker') : 'a worker'}`;
    const { ms, waitMs } = recoveryCost(state);
    const evidence = `${names} died, and ${attempts}. Its place stood empty for ${formatDuration(waitMs)}, while another worker started. Only one attempt at each task adds to the result.`;
    return [{ code: 'recovery', title, evidence, ms, spent: 'recovering' }];
  }
  const reason = state.replans[0]?.reason ?? wasted[0]!.message ?? '';
  return [
    {
      code: 'redone',
      title: 'Some work was done twice',
      evidence: `${attempts}. ${reason}`,
      ...common,
    },
  ];
};
