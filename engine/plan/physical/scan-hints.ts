// Tells a scan what is about to follow it, so that its source can skip rows, or take less trouble over them.
import { isQuick } from '../../expressions/quick.ts';
import { columnsUsed, termsOf, type Expression } from '../../expressions/tree.ts';
import { isPlainTest } from '../logical/constant.ts';
import type { Fragment } from './fragment.ts';
import type { Step } from './steps.ts';

export function offerFilter(fragment: Fragment, predicate: Expression): Fragment {
  const { source, steps } = fragment;
  if (
    source.kind !== 'scan' ||
    steps.some((step) => step.kind !== 'filter' && step.kind !== 'key-filter')
  )
    return fragment;
  const terms = termsOf('and', predicate).filter(isPlainTest);
  return { ...fragment, source: { ...source, filters: [...source.filters, ...terms] } };
}

export function offerLimit(fragment: Fragment, limit: number): Fragment {
  const { source, steps } = fragment;
  const keepsRows = steps.every((step) => step.kind === 'project');
  if (source.kind !== 'scan' || !keepsRows || limit === Infinity) return fragment;
  return { ...fragment, source: { ...source, limit } };
}

/** Of a scan's columns, those that only quick expressions read until they are dropped, or rows have been. */
export function glimpsedColumns(width: number, steps: readonly Step[]): number[] {
  const glimpsed = new Set(Array(width).keys());
  let origins: (number | undefined)[] = [...glimpsed];
  let isNarrowed = false;
  const studied = (columns: number[]) => columns.forEach((i) => glimpsed.delete(origins[i] ?? -1));
  for (const step of steps) {
    if (step.kind === 'filter' || step.kind === 'project') {
      const parts = step.kind === 'filter' ? termsOf('and', step.predicate) : step.expressions;
      studied(parts.filter((part) => !isQuick(part)).flatMap(columnsUsed));
    }
    if (step.kind === 'project') {
      origins = step.expressions.map((e) => (e.kind === 'column' ? origins[e.index] : undefined));
      continue;
    }
    const isFilter = step.kind === 'filter' || step.kind === 'key-filter';
    isNarrowed ||= isFilter || (step.kind === 'sort' && step.limit !== undefined);
    if (!isFilter) break;
  }
  if (!isNarrowed) studied([...origins.keys()]);
  return [...glimpsed];
}
