import type { Comparison, TimeBreakdown, Variant } from './comparison.ts';
import { plural } from './figures.ts';
import type { RunSettings } from './run-settings.ts';
import { formatSize } from './size.ts';

/** What each part of the time beyond the ideal is called, and what it means. */
export const LOSS_CAUSES: Record<keyof TimeBreakdown, { name: string; meaning: string }> = {
  serialMs: { name: 'serial work', meaning: 'planning, scheduling and stages of one task' },
  shuffleMs: { name: 'shuffle', meaning: 'handing rows from one stage to the next' },
  imbalanceMs: { name: 'imbalance', meaning: 'workers waiting while others still had tasks' },
  workMs: { name: 'slower tasks', meaning: 'tasks that took longer when run side by side' },
};

/** The settings with their defaults filled in, so that equal runs compare as equal. */
function stated(settings: RunSettings): RunSettings {
  const { output, ...compared } = settings;
  const given = Object.entries(compared).filter(([, value]) => value !== undefined);
  const defaults = { engine: 'local', combine: true, cache: true, shuffle: 'memory' } as const;
  return { ...defaults, sequential: false, ...Object.fromEntries(given) };
}

export function differingSettings(all: readonly RunSettings[]): (keyof RunSettings)[] {
  const filled = all.map(stated);
  const keys = new Set(
    filled.flatMap((settings) => Object.keys(settings) as (keyof RunSettings)[]),
  );
  return [...keys].filter((key) => filled.some((settings) => settings[key] !== filled[0]![key]));
}

export function differOnlyInWorkers(a: RunSettings, b: RunSettings): boolean {
  return differingSettings([a, b]).every((key) => key === 'workers');
}

/** A short phrase for each of `keys`, such as `2 workers` or `combiner off`. */
export function describeSettings(settings: RunSettings, keys: (keyof RunSettings)[]): string[] {
  const { engine, sequential, workers, reducers, partitionSize, memory, ...rest } =
    stated(settings);
  if (engine === 'spark') return ['Spark'];
  if (sequential) return ['sequential'];
  const phrases: Partial<Record<keyof RunSettings, string>> = {
    workers: workers ? plural(workers, 'worker') : 'a worker per core',
    reducers: reducers ? plural(reducers, 'reducer') : 'automatic reducers',
    partitionSize: `${partitionSize ? formatSize(partitionSize) : 'automatic'} partitions`,
    combine: `combiner ${rest.combine ? 'on' : 'off'}`,
    cache: rest.cache ? 'cached' : 'no cache',
    shuffle: rest.shuffle === 'disk' ? 'shuffle on disk' : 'shuffle in memory',
    memory: `${memory ? formatSize(memory) : 'default'} memory`,
    killWorkerAfter: rest.killWorkerAfter ? 'a worker killed' : 'undisturbed',
  };
  return Object.entries(phrases).flatMap(([key, phrase]) =>
    keys.includes(key as keyof RunSettings) ? [phrase] : [],
  );
}

/**
 * Names each variant for what sets it apart: `phrases` for whatever is no setting, then its settings.
 * No two names are the same.
 */
export function labelVariants(
  variants: { label?: string; phrases?: string[]; settings: RunSettings }[],
): string[] {
  const ordinary = variants
    .map(({ settings }) => settings)
    .filter(({ engine, sequential }) => engine !== 'spark' && !sequential);
  const differing = differingSettings(ordinary);
  const toldApart =
    ordinary.length === variants.length && variants.some(({ phrases }) => phrases?.length);
  const keys = differing.length > 0 || toldApart ? differing : ['workers' as const];
  const labels = variants.map(({ label, phrases = [], settings }) => {
    const text = [...phrases, ...describeSettings(settings, keys)].join(', ') || 'as matched';
    // People's own names keep their spelling.
    return label ?? (phrases.length > 0 ? text : text.charAt(0).toUpperCase() + text.slice(1));
  });
  return labels.map((label, i) => {
    if (labels.indexOf(label) === labels.lastIndexOf(label)) return label;
    return `${label} (${String.fromCharCode(65 + i)})`;
  });
}

export function describeMethod({ method, cores, variants }: Comparison): string {
  if (!method) return `Each run was timed once, as it happened, on ${plural(cores, 'core')}.`;
  const warm = variants.filter(({ cached }) => cached);
  const cache =
    warm.length === 0
      ? 'each reading the text'
      : warm.length === variants.length
        ? 'each with a warm column cache'
        : `with a warm column cache for ${warm.map(({ label }) => `“${label}”`).join(', ')} only`;
  return `Medians of ${plural(method.repeat, 'interleaved run')} after a warm-up, one at a time on ${plural(cores, 'core')}, ${cache}.`;
}

/** One worker, then doubling up to the machine's cores; on a single core, one against two. */
export function workerCounts(cores: number): number[] {
  const most = Math.min(256, Math.max(2, cores));
  const doubling = [2, 4, 8, 16, 32, 64, 128].filter((count) => count < most);
  return [1, ...doubling.slice(-2), most];
}

const LOCAL = { engine: 'local', sequential: false } as const;

/** The stock variants, for the page and the command line alike. */
export const VARIANTS = {
  workers: (workers: number): Variant => ({ settings: { ...LOCAL, workers } }),
  reducers: (reducers: number): Variant => ({ settings: { ...LOCAL, reducers } }),
  combiner: (combine: boolean): Variant => ({ settings: { ...LOCAL, combine } }),
  sequential: { settings: { ...LOCAL, sequential: true } },
  spark: { settings: { engine: 'spark', sequential: false } },
  mapReduce: { label: 'MapReduce style', settings: { ...LOCAL, cache: false, shuffle: 'disk' } },
  inMemory: { label: 'Cached in memory', settings: { ...LOCAL, cache: true, shuffle: 'memory' } },
} satisfies Record<string, Variant | ((choice: never) => Variant)>;
