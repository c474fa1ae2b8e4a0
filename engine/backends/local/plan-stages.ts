import { tableFields, type Tables } from '../../formats/index.ts';
import type { PlannedStage } from '../../model/events.ts';
import { sameType, type SqlField } from '../../model/sql-type.ts';
import type { Query } from '../../plan/logical/logical.ts';
import { nodesOf } from '../../plan/logical/traversal.ts';
import { cutStages } from '../../plan/index.ts';
import { withFreeDivision } from '../../plan/physical/division.ts';
import type { Fragment } from '../../plan/physical/fragment.ts';
import {
  stageInputs,
  type Exchange,
  type Stage,
  type StageOutput,
} from '../../plan/physical/stage.ts';
import type { BackendJob, Execution } from '../backend.ts';
import { splitTable } from './partitioning.ts';
import { sizeOf } from './table-samples.ts';

/** Of a budget that was set. A worker's table of a broadcast side takes about three times its bytes. */
const BROADCAST_SHARE = 1 / 64;

export interface StageContext extends Pick<Execution, 'tables' | 'settings'> {
  persisted: ReadonlyMap<number, Fragment>;
  /** How many tasks a stage of an earlier job had. */
  tasksOf: (stage: number) => number | undefined;
  firstId: number;
}

export interface StagePlan {
  /** Each after those that it reads. */
  stages: Stage[];
  /** Those that give the job's rows, and the fields of these. */
  last: Exchange;
  fields: SqlField[];
  /** The rows are for later stages to read, as a level of a recursion is, and not for the driver. */
  staysInPlace?: boolean;
  /** What the job leaves for later ones. */
  persisted: Map<number, Fragment>;
  /** The stages as events describe them. */
  planned: PlannedStage[];
}

function describeStages(stages: Stage[], job: number, context: StageContext): PlannedStage[] {
  const { tables, settings } = context;
  const byId = new Map(stages.map((stage) => [stage.id, stage]));
  const shuffleInto = ({ source }: Stage) => {
    const output = source.kind === 'exchange' ? byId.get(source.from[0]!)?.output : undefined;
    return output?.kind === 'keep' ? undefined : output;
  };

  function tasksOf(id: number): number | undefined {
    const stage = byId.get(id);
    if (!stage) return context.tasksOf(id);
    const { source } = stage;
    if (source.kind === 'values' || source.kind === 'range') return source.tasks;
    if (source.kind === 'scan') return splitTable(tables[source.table]!, source, settings).length;
    const shuffle = shuffleInto(stage);
    if (!shuffle) return source.from.length === 1 ? tasksOf(source.from[0]!) : undefined;
    const isOne = shuffle.kind === 'gather' || (shuffle.kind === 'hash' && shuffle.buckets === 1);
    return isOne ? 1 : settings.reducers;
  }

  return stages.map((stage) => ({
    id: stage.id,
    job,
    name: stage.name,
    role: shuffleInto(stage) ? 'reduce' : 'map',
    operators: stage.operators,
    inputs: stageInputs(stage),
    tasks: tasksOf(stage.id),
    estimatedRows: stage.estimatedRows,
  }));
}

/** Reading a column as a type that it has since lost would give wrong rows without a word. */
function checkScans(query: Query, tables: Tables): void {
  for (const node of [query.root, ...query.subqueries].flatMap((plan) => nodesOf(plan))) {
    if (node.kind !== 'scan') continue;
    const schema = tableFields(tables[node.table]!);
    if (node.columns.every((column, i) => sameType(schema[column]!.type, node.fields[i]!.type)))
      continue;
    throw new Error(`A plan was made before the types of ${node.table} changed.`);
  }
}

/** Plans a job over the tables as they now are, and cuts it into stages. */
export function planStages(job: BackendJob, context: StageContext): StagePlan {
  const { tables, settings, persisted, firstId } = context;
  const query = job.plan();
  checkScans(query, tables);
  const sizes = Object.entries(tables).map(([name, table]) => [name, sizeOf(table)] as const);
  const { cutter, root } = cutStages(query, {
    tables: Object.fromEntries(sizes),
    reducers: settings.reducers,
    combine: settings.combine ?? true,
    sequential: settings.sequential ?? false,
    persisted,
    firstId,
    broadcastBytes: settings.memory && settings.memory * BROADCAST_SHARE,
  });
  const { result, stageName } = job;
  const output: StageOutput = result ? { kind: 'result', name: result.name } : { kind: 'gather' };
  const rows = cutter.keep(root, stageName, output);
  if (result) cutter.persisted.set(result.key, rows);
  const lasting = [...cutter.persisted.values()].flatMap(({ source }) =>
    source.kind === 'exchange' ? source.from : [],
  );
  const isChosen = settings.partitionSize !== undefined || settings.reducers !== undefined;
  const stages = isChosen ? cutter.stages : withFreeDivision(cutter.stages, new Set(lasting));
  return {
    stages,
    last: stages.slice(-root.length).map((stage) => stage.id),
    fields: query.root.fields,
    persisted: cutter.persisted,
    planned: describeStages(stages, job.id, context),
  };
}
