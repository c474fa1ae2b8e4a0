// How each kind of job drives its stages.
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { columnValues } from '../../columns/values.ts';
import { runKMeans, type PointSet } from '../../jobs/k-means/lloyd.ts';
import { mergeClusterSums } from '../../jobs/k-means/nearest-centroid.ts';
import { mergeSamples } from '../../jobs/k-means/point-sample.ts';
import type { SqlField } from '../../model/sql-type.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { startFragment } from '../../plan/physical/fragment.ts';
import type { LogicalPlan, PlanOf } from '../../plan/logical/logical.ts';
import type { StageOutput } from '../../plan/physical/stage.ts';
import { unifyScriptFields } from '../../jobs/script/result-fields.ts';
import type { ExecutionOutput } from '../backend.ts';
import { loadBlock } from './blocks.ts';
import { planMore, type Program } from './program.ts';
import type { TaskResult } from './task.ts';

type JobProgram = Program<ExecutionOutput['results']>;

const RESULT = { kind: 'result', name: 'result' } as const;

function queryProgram(fields: SqlField[]): JobProgram {
  return ({ cutter, root }) => {
    cutter.close(root, RESULT);
    return async (runner) => {
      return { result: runner.saveResult('result', fields, await runner.run(cutter.stages)) };
    };
  };
}

/** Reducers find their columns as they emit rows, so some may need rewriting to agree with the rest. */
const scriptProgram: JobProgram = ({ cutter, root }) => {
  const from = cutter.close(root, RESULT);
  return async (runner) => {
    let results = await runner.run(cutter.stages);
    const fields = unifyScriptFields(results.map((result) => result.fields ?? []));
    const agrees = (result: TaskResult) =>
      result.metrics.rowsOut === 0 || JSON.stringify(result.fields) === JSON.stringify(fields);
    if (!results.every(agrees)) {
      const fragment = startFragment({ kind: 'exchange', from }, fields, 'any');
      const [stage] = planMore(runner, cutter, () =>
        cutter.close([fragment], RESULT, 'Align columns'),
      );
      results = await runner.runStage(
        stage!,
        results.map((result) => ({
          source: {
            kind: 'conformed',
            blocks: result.buckets[0]!,
            from: result.fields ?? [],
            to: fields,
          },
        })),
      );
    }
    return { result: runner.saveResult('result', fields, results) };
  };
};

/** The few rows of numbers that a k-means pass gives in each task, in task order. */
function numberLists(results: TaskResult[]): number[][] {
  const blocks = results.flatMap((result) => result.buckets[0]!);
  return blocks.flatMap((block) => columnValues(loadBlock(block).columns[0]!) as number[][]);
}

/** With the cache off, every pass reads the table again, as a chain of MapReduce jobs would. */
function kMeansProgram(plan: PlanOf<'k-means'>, settings: RunSettings): JobProgram {
  return ({ cutter, root }) => {
    const from =
      settings.cache === false
        ? undefined
        : cutter.close(root, { kind: 'keep' }, 'Cache the points');
    const passInput = from
      ? [
          startFragment(
            { kind: 'exchange', from },
            plan.input.fields,
            'any',
            'Read the cached points',
          ),
        ]
      : root;
    const closePass = (name: string, output: StageOutput) => cutter.close(passInput, output, name);
    // Later passes depend on this one's outcome, so only it is planned before the run.
    if (plan.centroids)
      closePass('Iteration 1', { kind: 'cluster-sums', centroids: plan.centroids });
    else closePass('Choose first centroids', { kind: 'point-sample', seed: plan.seed });

    return async (runner) => {
      const opening = await runner.run(cutter.stages);
      const pass = (name: string, output: StageOutput) =>
        runner.run(planMore(runner, cutter, () => closePass(name, output)));
      const points: PointSet = {
        sample: () => Promise.resolve(mergeSamples(numberLists(opening))),
        async sum(centroids, iteration) {
          const output = { kind: 'cluster-sums', centroids } as const;
          const results =
            centroids === plan.centroids ? opening : await pass(`Iteration ${iteration}`, output);
          return mergeClusterSums(numberLists(results), centroids.length);
        },
        async assign(centroids, fields): Promise<StoredTable> {
          const name = 'assignments';
          return runner.saveResult(
            name,
            fields,
            await pass('Assign rows', { kind: name, name, centroids }),
          );
        },
      };
      const { results, notices } = await runKMeans(plan, points, runner.execution.folder);
      runner.notices.push(...notices);
      return results;
    };
  };
}

export function jobProgram(root: LogicalPlan, settings: RunSettings): JobProgram {
  if (root.kind === 'k-means') return kMeansProgram(root, settings);
  return root.kind === 'script' ? scriptProgram : queryProgram(root.fields);
}
