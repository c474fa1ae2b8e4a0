import { formatDuration, formatPercent, plural } from '../figures.ts';
import type { Rule } from './rule.ts';
import { perStage } from './tasks.ts';
import { countedStages, durationOf, shufflingStages, type StageState } from '../run-state/index.ts';
import { formatSize } from '../size.ts';
import { maxBy, sum } from '../statistics.ts';

/** A stage's wall time, shared out in proportion to what its tasks spent on one activity. */
function wallShare(
  stage: StageState,
  activity: 'readMs' | 'computeMs' | 'shuffleMs',
  now: number,
): number {
  const taskMs = sum(stage.attempts, (attempt) => durationOf(attempt, now));
  return durationOf(stage, now) * Math.min(1, stage.totals[activity] / (taskMs || 1));
}

export const spills = perStage((stage, { state, settings }) => {
  const { spillBytes } = stage.totals;
  if (spillBytes === 0) return undefined;
  const tasks = stage.attempts.filter((a) => a.status === 'finished' && a.metrics!.spillBytes > 0);
  const memory = settings.memory && 4 * Math.max(settings.memory, spillBytes);
  const budget = settings.memory ? `the ${formatSize(settings.memory)} budget` : 'memory';
  return {
    code: 'spill',
    title: `“${stage.name}” spilled to disk`,
    evidence: `${plural(tasks.length, 'task')} outgrew ${budget} and wrote ${formatSize(spillBytes)} to disk, to be read back later.`,
    ms: durationOf(stage, state.time),
    spent: 'in this stage',
    remedy: memory
      ? { label: `Try ${formatSize(memory)} of memory`, settings: { memory } }
      : undefined,
  };
});

export const heavyShuffle: Rule = ({ state, settings }) => {
  const stages = countedStages(state);
  const writers = shufflingStages(state);
  const uncombined = settings.combine === false;
  const ms = sum(stages, (stage) => wallShare(stage, 'shuffleMs', state.time));
  if (writers.length === 0 || (!uncombined && ms < state.time / 4)) return [];

  const rows = plural(
    sum(writers, ({ totals }) => totals.rowsOut),
    'row',
  );
  const bytes = formatSize(sum(writers, ({ totals }) => totals.bytesOut));
  const onDisk = settings.shuffle === 'disk';
  const inMemory = { label: 'Try shuffling in memory', settings: { shuffle: 'memory' as const } };
  return [
    {
      code: 'shuffle',
      title: uncombined ? 'Every row was shuffled' : 'Shuffling was costly',
      evidence: `${rows} (${bytes}) passed between stages${onDisk ? ' by way of the disk' : ''}${uncombined ? ', with the combiner off' : ''}.`,
      ms,
      spent: 'shuffling',
      remedy: uncombined
        ? { label: 'Try the combiner', settings: { combine: true } }
        : onDisk
          ? inMemory
          : undefined,
    },
  ];
};

export const slowReading: Rule = ({ state, settings, isProgram }) => {
  const parsing = countedStages(state).filter(
    (stage) =>
      stage.totals.readMs > 0 && !stage.fromCache && stage.totals.cachedTasks < stage.finished / 2,
  );
  const ms = sum(parsing, (stage) => wallShare(stage, 'readMs', state.time));
  if (state.engine !== 'local' || ms < state.time / 3) return [];
  const bytes = formatSize(sum(parsing, ({ totals }) => totals.bytesIn));
  const passes = parsing.length > 1 ? ` in ${plural(parsing.length, 'stage')}` : '';
  const share = ms / sum(parsing, (stage) => durationOf(stage, state.time));
  const uncached = settings.cache === false;
  const why = uncached
    ? ' The column cache was off.'
    : ' These columns were not in the column cache yet.';
  return [
    {
      code: 'reading',
      title: 'Reading the text took much of the time',
      evidence: `Decoding ${bytes}${passes} was ${formatPercent(share)} of those tasks' work.${isProgram ? '' : why}`,
      ms,
      spent: 'reading',
      remedy: uncached ? { label: 'Try the cache', settings: { cache: true } } : undefined,
    },
  ];
};

/** Nobody waits for a script that is done sooner. */
const SLOW_SCRIPT_MS = 1000;

export const slowScript: Rule = ({ state, sandboxed, isProgram }) => {
  const stages = countedStages(state);
  const ms = sum(stages, (stage) => wallShare(stage, 'computeMs', state.time));
  if (!sandboxed || ms < Math.max(SLOW_SCRIPT_MS, state.time / 2)) return [];
  if (isProgram) {
    const evidence = `The sandbox interprets JavaScript, and the program's functions took ${formatDuration(ms)} in it. Whoever runs this server can choose to trust scripts, which compiles them. Work that sc.sql can do runs in compiled loops either way.`;
    const title = 'The program ran in the sandbox';
    return [{ code: 'sandbox', title, evidence, ms, spent: 'in its functions' }];
  }
  const rows = plural(stages[0]!.totals.rowsIn, 'row');
  return [
    {
      code: 'sandbox',
      title: 'The script ran in the sandbox',
      evidence: `The sandbox interprets JavaScript, and took ${formatDuration(ms)} over ${rows}. The same work as a SQL query runs in compiled loops. Whoever runs this server can also choose to trust scripts, which compiles them.`,
      ms,
      spent: 'in the script',
    },
  ];
};

/** How a program's stage names an RDD that it reads from files. */
const READS_FILES = /^(?:textFile|wholeTextFiles) at line \d+$/;

export const recomputed: Rule = ({ state, settings }) => {
  const passes = new Map<string, StageState[]>();
  for (const stage of countedStages(state)) {
    const source = stage.operators.find((operator) => READS_FILES.test(operator));
    if (source && !passes.get(source)?.push(stage)) passes.set(source, [stage]);
  }
  const uncached = settings.cache === false;
  return [...passes].flatMap(([source, stages]) => {
    // A look at the first lines, as for a header, is no pass over the file.
    const most = maxBy(stages, ({ totals }) => totals.bytesIn)!.totals.bytesIn;
    const again = stages.filter(({ totals }) => totals.bytesIn === most).slice(1);
    if (again.length === 0) return [];
    const advice = uncached
      ? 'Caching was off for this run.'
      : 'Call cache() on the last RDD that they share, and it is computed once.';
    return {
      code: 'recomputed',
      title: `“${source}” was read ${again.length + 1} times`,
      evidence: `An RDD that is not cached is computed anew for each stage that needs it. ${advice}`,
      ms: sum(again, (stage) => durationOf(stage, state.time)),
      spent: 'in the stages that read it again',
      stage: again[0]!.id,
      remedy: uncached ? { label: 'Try caching', settings: { cache: true } } : undefined,
    };
  });
};
