export { comparisonCsv } from './csv.ts';
export { compareVariants, type CompareOptions } from './experiment.ts';
export { compareRuns, type PastRun } from './past-runs.ts';
export { renderComparison } from './render.ts';
