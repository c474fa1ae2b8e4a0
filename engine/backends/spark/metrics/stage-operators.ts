import type { RestJob, RestStage, SparkUi } from './rest.ts';

/** Spark's operators that say what a stage is for, in the local engine's words. */
const PURPOSES: [RegExp, string][] = [
  [/^Scan|TableScan$/, 'read'],
  [/Generate/, 'explode'],
  [/Join|Cartesian/, 'join'],
  [/Aggregate/, 'aggregate'],
  [/^Window$/, 'window'],
  [/^Sort$|TakeOrdered/, 'sort'],
  [/ScriptTransformation/, 'script'],
  [/WriteFiles/, 'write'],
];

/** RDD methods, which start in lower case, and the steps that only move or reshape rows. */
const PLUMBING = /^[a-z]|^Stage |Exchange|ShuffleRead|^Project$|ColumnarToRow|DeserializeToObject/;

/**
 * The operators of a stage, in the order that rows pass them. The REST API does not tie operators
 * to stages, so their names come from the graph on the stage's page. Empty if that cannot be read.
 */
export async function stageOperators(
  ui: SparkUi,
  job: RestJob,
  stage: RestStage,
): Promise<string[]> {
  const execution = /execution-root-id-(\d+)/.exec(job.jobTags.join())?.[1];
  const [page, nodes] = await Promise.all([
    ui.stagePage(stage).catch(() => ''),
    execution ? ui.planNodes(execution).catch(() => []) : [],
  ]);
  const labels = Array.from(
    page.matchAll(/^\s*label=&quot;(.*?) *&quot;;$/gm),
    (match) => match[1]!,
  );
  const operators = labels.flatMap((label) => {
    // Spark compiles several operators into one, which only the query's plan takes apart again.
    const compiled = /^WholeStageCodegen \((\d+)\)/.exec(label)?.[1];
    const parts = nodes.filter((node) => node.wholeStageCodegenId === Number(compiled));
    // Each subquery numbers its own, so a number that occurs twice identifies nothing.
    const isKnown = nodes.filter((node) => node.nodeName === label).length === 1;
    return compiled && isKnown
      ? parts.sort((a, b) => b.nodeId - a.nodeId).map((node) => node.nodeName)
      : label;
  });
  return operators.filter((name) => !PLUMBING.test(name));
}

/** Such as "Read, aggregate". */
export function nameSparkStage(operators: string[]): string | undefined {
  const words = operators.flatMap(
    (name) => PURPOSES.find(([pattern]) => pattern.test(name))?.[1] ?? [],
  );
  // A sort before a join or a window is only its preparation.
  const telling = words.filter((word, i) => word !== 'sort' || i === words.length - 1);
  const name = [...new Set(telling)].join(', ');
  return name ? name[0]!.toUpperCase() + name.slice(1) : undefined;
}
