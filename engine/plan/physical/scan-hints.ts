// Tells a scan of the filter or the limit that is about to follow it, so that its source can skip rows.
import { termsOf, type Expression } from '../../expressions/tree.ts';
import { isPlainTest } from '../logical/constant.ts';
import type { Fragment } from './fragment.ts';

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
