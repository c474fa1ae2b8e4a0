import { heavyShuffle, recomputed, slowReading, slowScript, spills } from './data.ts';
import type { Finding, Rule } from './rule.ts';
import { skew, tooFewTasks, tooSmallTasks } from './tasks.ts';
import { idleWorkers, repeatedWork, setUp, workersAndCores } from './workers.ts';
import type { RunSettings } from '../run-settings.ts';
import type { RunState } from '../run-state/index.ts';

export type { Finding };

const RULES: Rule[] = [
  ...[skew, tooFewTasks, tooSmallTasks],
  ...[spills, heavyShuffle, slowReading, slowScript, recomputed],
  ...[idleWorkers, workersAndCores, setUp, repeatedWork],
];

/** Less than this share of the run, or than this time, is not worth a reader's attention. */
const LEAST_SHARE = 0.08;
const LEAST_MS = 10;
/** These are worth knowing whatever they cost. */
const ALWAYS = ['spill', 'recovery'];

/** Explains a run that succeeded, weightiest finding first. Their times may overlap. */
export function findingsOf(
  state: RunState,
  settings: RunSettings = {},
  sandboxed = false,
  isProgram = false,
): Finding[] {
  if (state.status !== 'succeeded') return [];
  const least = Math.max(LEAST_MS, LEAST_SHARE * state.time);
  return RULES.flatMap((rule) => rule({ state, settings, sandboxed, isProgram }))
    .filter((finding) => finding.ms >= least || ALWAYS.includes(finding.code))
    .sort((a, b) => b.ms - a.ms)
    .filter(({ code }, i, all) => all.findIndex((other) => other.code === code) === i);
}
