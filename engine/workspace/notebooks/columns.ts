import { parseJob, planJob } from '../../jobs/index.ts';
import type { Field } from '../../model/data-type.ts';
import { isStagelightError, reportError, type ErrorReport } from '../../model/errors.ts';
import { describeFields, sqlFields } from '../../model/sql-type.ts';
import type { Datasets } from '../datasets.ts';
import type { CellTable, GraphCell } from './graph.ts';
import { inCell, type Standing } from './standing.ts';

/**
 * Plans every cell without running any, for completion and to show a mistake as it is typed. A cell
 * is left unjudged while the columns of something that it reads are not known for certain.
 */
export function planCells({ notebook, order, tables, states }: Standing, datasets: Datasets) {
  const given = new Map(
    Object.entries(notebook.inputs)
      .filter(([, { id }]) => datasets.has(id))
      .map(([table, { id }]) => [table, datasets.get(id)]),
  );
  const planned = new Map<GraphCell, Field[]>();
  const mistakes = new Map<GraphCell, ErrorReport>();

  function fieldsOf(table: CellTable | string): Field[] | undefined {
    if (typeof table === 'string')
      return given.get(table)?.status === 'ready' ? given.get(table)!.fields : undefined;
    const { run, stale } = states.get(table.cell)!;
    const ran = stale ? undefined : run?.results.find(({ name }) => name === table.result);
    return ran?.columns ?? (table.result === 'result' ? planned.get(table.cell) : undefined);
  }

  for (const cell of order) {
    const { job, mistake, reads } = cell;
    const read = [...reads].map(([name, table]) => [name, fieldsOf(table)] as const);
    // Only running a program tells its columns.
    if (
      !job ||
      job.likely ||
      mistake ||
      !states.get(cell)!.due ||
      read.some(([, fields]) => !fields)
    )
      continue;
    try {
      const { fields } = planJob(parseJob(job.source), {
        tables: Object.fromEntries(read.map(([name, fields]) => [name, sqlFields(fields!)])),
        params: job.params,
        optimize: false,
      });
      planned.set(cell, describeFields(fields));
    } catch (error) {
      if (!isStagelightError(error)) throw error;
      mistakes.set(cell, inCell(reportError(error), job.offset));
    }
  }
  const columns = [
    ...[...given].map(([table, { fields }]) => [table, fields] as const),
    ...[...tables].map(([name, table]) => [name, fieldsOf(table) ?? []] as const),
  ];
  return { mistakes, tables: Object.fromEntries(columns) };
}
