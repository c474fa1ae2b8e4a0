// The words that the dashboard shows for stages and their operators.
import type { SqlField } from '../../model/sql-type.ts';
import type { AggregateCall, SortKey } from '../logical/logical.ts';
import type { StageOutput, StageSource } from './stage.ts';
import type { Step } from './steps.ts';

const MOST_NAMES = 6;

function list(names: string[]): string {
  const rest = names.length - MOST_NAMES;
  return rest > 1 ? `${names.slice(0, MOST_NAMES).join(', ')} and ${rest} more` : names.join(', ');
}

export function listColumns(columns: number[], fields: SqlField[]): string {
  return list(columns.map((column) => fields[column]!.name));
}

export function sortPhrase(keys: SortKey[], fields: SqlField[]): string {
  return list(keys.map((key) => fields[key.column]!.name + (key.descending ? ' descending' : '')));
}

export function aggregatePhrase(
  keys: number[],
  calls: AggregateCall[],
  fields: SqlField[],
): string {
  if (calls.length === 0) return `distinct ${listColumns(keys, fields)}`;
  const measures = calls.map(
    ({ name, distinct, args }) =>
      `${name}(${distinct ? 'distinct ' : ''}${listColumns(args, fields) || '*'})`,
  );
  return list(measures) + (keys.length > 0 ? ` by ${listColumns(keys, fields)}` : '');
}

export function outputPhrase(output: StageOutput, fields: SqlField[]): string {
  switch (output.kind) {
    case 'hash':
      return `Shuffle by ${listColumns(output.keys, fields)}`;
    case 'sorted':
      return 'Shuffle by key range';
    case 'gather':
      return 'Gather';
    case 'keep':
      return 'Cache';
    case 'result':
      return 'Write the result';
  }
}

function verb(step: Step): string | undefined {
  switch (step.kind) {
    case 'aggregate':
      if (step.phase === 'partial') return step.combine ? 'combine' : undefined;
      return step.calls.length === 0 ? 'distinct' : 'aggregate';
    case 'map-partitions':
      return step.verb;
    case 'key-filter':
      return 'filter';
    case 'project':
    case 'window-limit':
      return undefined;
    default:
      return step.kind;
  }
}

/** Such as "Read input, filter, combine". */
export function nameStage(source: StageSource, steps: Step[]): string {
  const verbs = steps.map(verb).filter((word) => word !== undefined);
  const words = [...new Set(source.kind === 'scan' ? [`read ${source.table}`, ...verbs] : verbs)];
  const name = words.join(', ') || (source.kind === 'exchange' ? 'merge' : source.kind);
  return name[0]!.toUpperCase() + name.slice(1);
}
