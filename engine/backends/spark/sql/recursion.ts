// A recursion is a step with a WITH RECURSIVE of its own, whose two parts each have their own steps.
import type { PlanOf } from '../../../plan/logical/logical.ts';
import { indent, type SelectDraft, type Steps } from './select.ts';
import { quoteName } from './spelling.ts';

const INT_MAX = 2 ** 31 - 1;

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
