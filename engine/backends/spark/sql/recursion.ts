// A recursion is a step with a WITH RECURSIVE of its own, whose two parts each have their own steps.
import type { LogicalPlan, PlanOf, Query } from '../../../plan/logical/logical.ts';
import { inputsOf, nodesOf } from '../../../plan/logical/traversal.ts';
import { indent, type SelectDraft, type Steps } from './select.ts';
import { quoteName } from './spelling.ts';

const INT_MAX = 2 ** 31 - 1;

const levelsIn = (plan: LogicalPlan) => nodesOf(plan).filter(({ kind }) => kind === 'level').length;

/** Whether the step makes its rows from each row of the level by itself. */
function goesRowByRow(step: LogicalPlan): boolean {
  if (step.kind === 'join') {
    const takes = levelsIn(step.left) > 0 ? /inner|cross|left|semi|anti/ : /inner|cross|right/;
    if (levelsIn(step) > 0 && !takes.test(step.type)) return false;
  } else if (/aggregate|window|sort|limit|union|recursive/.test(step.kind)) return false;
  return inputsOf(step).every(goesRowByRow);
}

/** Spark's WITH RECURSIVE reads the level once, row by row, and sorts in neither part. */
export function takesRecursions({ root, subqueries }: Query): boolean {
  return [root, ...subqueries]
    .flatMap((plan) => nodesOf(plan))
    .every(
      (node) =>
        node.kind !== 'recursive' ||
        (levelsIn(node.step) === 1 &&
          goesRowByRow(node.step) &&
          !nodesOf(node.anchor).some(({ kind }) => kind === 'limit')),
    );
}

/** Reads the rows of the recursion, or in its step the level before, from `from`. */
export function levelSelect({ fields }: PlanOf<'level' | 'recursive'>, from: string): SelectDraft {
  const visible = fields.map((_, i) => `c${i + 1}`);
  return { fields, columns: visible.map(quoteName), from, visible, where: [], order: [] };
}

export function recursiveSelect(
  plan: PlanOf<'recursive'>,
  { name, anchor, step }: Record<'name' | 'anchor' | 'step', string>,
  steps: Steps,
): SelectDraft {
  const { mostLevels, enough } = plan;
  const columns = levelSelect(plan, name).columns.join(', ');
  const lines = [
    `WITH RECURSIVE ${name}(${columns}) MAX RECURSION LEVEL ${Math.min(mostLevels, INT_MAX)} AS (`,
    indent(`(${anchor})\nUNION ALL\n(${step})`),
    ')',
    `SELECT * FROM ${name} LIMIT ${enough !== undefined && enough <= INT_MAX ? enough : 'ALL'}`,
  ];
  return levelSelect(plan, steps.add(lines.join('\n')));
}
