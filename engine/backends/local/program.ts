import type { PlannedStage } from '../../model/events.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import type { Fragment } from '../../plan/physical/fragment.ts';
import { stageInputs, type Stage } from '../../plan/physical/stage.ts';
import type { StageCutter } from '../../plan/physical/stage-cutter.ts';
import type { InputTable } from '../backend.ts';
import { scanTasks } from './partitioning.ts';
import type { StageRunner } from './stage-runner.ts';

/** A plan cut into stages, all but its root. */
export interface Cut {
  cutter: StageCutter;
  root: Fragment[];
}

/** Closes the stages that are known before the run, and gives the function that runs them. */
export type Program<Output> = (cut: Cut) => (runner: StageRunner) => Promise<Output>;

function knownTasks(
  { source }: Stage,
  all: Stage[],
  tables: Record<string, InputTable>,
  settings: RunSettings,
): number | undefined {
  if (source.kind === 'values') return 1;
  if (source.kind === 'scan') return scanTasks(tables[source.table]!, settings);
  const from = all.find((stage) => stage.id === source.from[0])!;
  switch (from.output.kind) {
    case 'gather':
      return 1;
    case 'hash':
      return from.output.buckets === 1 ? 1 : settings.reducers;
    case 'sorted':
      return settings.reducers;
    default:
      return source.from.length === 1 ? knownTasks(from, all, tables, settings) : undefined;
  }
}

/** Stages as events describe them. */
export function describeStages(
  stages: Stage[],
  { stages: all }: StageCutter,
  { tables, settings }: Pick<StageRunner, 'tables' | 'settings'>,
): PlannedStage[] {
  return stages.map((stage) => ({
    id: stage.id,
    name: stage.name,
    role:
      stage.source.kind !== 'exchange' || 'centroids' in stage.output || 'seed' in stage.output
        ? 'map'
        : 'reduce',
    operators: stage.operators,
    inputs: stageInputs(stage),
    tasks: knownTasks(stage, all, tables, settings),
  }));
}

/** Tells of stages that `close` adds during a run, and gives them. */
export function planMore(runner: StageRunner, cutter: StageCutter, close: () => void): Stage[] {
  const known = cutter.stages.length;
  close();
  const added = cutter.stages.slice(known);
  runner.emit({
    type: 'stages-planned',
    stages: describeStages(added, cutter, runner),
    discarded: [],
  });
  return added;
}
