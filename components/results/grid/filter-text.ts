import type { ResultFilter } from '@/engine/model/api/results.ts';
import { isNumeric, type DataType } from '@/engine/model/data-type.ts';

export const FILTER_HELP =
  'Type text to look for, a comparison such as > 100 or = Oslo, or “is missing” or “is present”.';

/** What was typed above a column, as a filter; nothing while it is only half typed. */
export function parseFilter(
  text: string,
  type: DataType,
): Omit<ResultFilter, 'column'> | undefined {
  const presence = /^is (missing|present)$/i.exec(text.trim())?.[1]?.toLowerCase();
  if (presence) return { operator: presence as 'missing' | 'present', value: '' };

  const [, sign, rest = ''] = /^(<=|>=|<>|!=|[<>=])?\s*([^]*)$/.exec(text.trim())!;
  // Numbers are shown with thousands separators, so they may be typed with them.
  const isGrouped = isNumeric(type) && /^-?\d{1,3}(,\d{3})+(\.\d*)?$/.test(rest);
  const value = isGrouped ? rest.replaceAll(',', '') : rest;
  if (!value) return undefined;
  const operator = sign === '!=' ? '<>' : (sign ?? 'contains');
  return { operator: operator as ResultFilter['operator'], value };
}
