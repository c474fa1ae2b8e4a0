// Runs a query's recursions before the rest of it, a level at a time, since only a level's rows tell
// whether there is another. Each level is a plan of its own, whose rows the next one reads.
import { StagelightError } from '../model/errors.ts';
import type { LogicalPlan, PlanOf, Query } from '../plan/logical/logical.ts';
import { embedQuery, inputsOf, mapInputs, nodesOf, rewriteUp } from '../plan/logical/traversal.ts';

export interface LevelRunner<Level extends { rows: number }> {
  run(query: Query, name: string): Promise<Level>;
  /** A plan that gives the rows of these levels, in the place of `node`. */
  read(levels: Level[], node: PlanOf<'level' | 'recursive'>): LogicalPlan;
  /** Whether an earlier job has left the rows of this `persist` node. */
  isPersisted(key: number): boolean;
}

const recurs = (plan: LogicalPlan) => nodesOf(plan).some((node) => node.kind === 'recursive');

function tooDeep({ name, mostLevels }: PlanOf<'recursive'>): StagelightError {
  return new StagelightError(
    'job-failed',
    `The recursion ${name} has not ended after ${mostLevels} levels. Give it a condition that stops it, or allow more with WITH RECURSIVE ${name} MAX RECURSION LEVEL ${mostLevels * 10} AS (…).`,
  );
}

class Recursions<Level extends { rows: number }> {
  /** Those that have been gone through, and so have no recursion left. */
  readonly subqueries: LogicalPlan[] = [];

  constructor(private readonly runner: LevelRunner<Level>) {}

  /** The plan, reading the rows of its recursions from where they were kept. */
  async replace(plan: LogicalPlan): Promise<LogicalPlan> {
    if (plan.kind === 'recursive') return this.run(plan);
    if (plan.kind === 'persist' && this.runner.isPersisted(plan.key)) return plan;
    const inputs: LogicalPlan[] = [];
    for (const input of inputsOf(plan)) inputs.push(await this.replace(input));
    return mapInputs(plan, () => inputs.shift()!);
  }

  private async run(recursion: PlanOf<'recursive'>): Promise<LogicalPlan> {
    const { key, name, mostLevels, enough = Infinity } = recursion;
    const levels: Level[] = [];
    let rows = 0;
    for (let plan = recursion.anchor; ;) {
      const root = await this.replace(plan);
      const query = { root, subqueries: this.subqueries };
      const kept = await this.runner.run(query, `Level ${levels.length + 1} of ${name}`);
      levels.push(kept);
      rows += kept.rows;
      if (kept.rows === 0 || rows >= enough) break;
      if (levels.length > mostLevels) throw tooDeep(recursion);
      plan = rewriteUp(recursion.step, (node) =>
        node.kind === 'level' && node.key === key ? this.runner.read([kept], node) : node,
      );
    }
    return this.runner.read(levels, recursion);
  }
}

/** The query that is left to run once its recursions have. */
export async function runRecursions<Level extends { rows: number }>(
  query: Query,
  runner: LevelRunner<Level>,
): Promise<Query> {
  const reached: LogicalPlan[] = [];
  const root = embedQuery(query, reached);
  const recursions = new Recursions(runner);
  for (const plan of reached) recursions.subqueries.push(await recursions.replace(plan));
  return { root: await recursions.replace(root), subqueries: recursions.subqueries };
}

export function hasRecursion({ root, subqueries }: Query): boolean {
  return [root, ...subqueries].some(recurs);
}
