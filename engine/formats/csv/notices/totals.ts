import type { Notice } from '../../../model/notice.ts';
import type { Layout } from '../reading.ts';
import { rowText, withRemedy } from './wording.ts';

export function totalsNotice({ name, totals }: Layout): Notice | undefined {
  if (!totals) return undefined;
  const below = totals.lines > 1 ? ', and the statistics below it' : '';
  const fact = `Skipped a footer of totals that equal the column sums of ${name}${below}: ${rowText(totals.cells)}.`;
  return withRemedy('totals-skipped', fact, 'keep it as data', { footer: '0' });
}

export function keptTotalsNotice(
  { name, totals, footerLines }: Layout,
  wasCompared: boolean,
): Notice {
  const reason = wasCompared
    ? 'it does not equal the column sums'
    : 'there are no numeric columns to check it by';
  const fact = `A row at the end of ${name} is labelled as a total but was kept, as ${reason}: ${rowText(totals!.cells)}.`;
  return withRemedy('totals-kept', fact, 'leave it out', {
    footer: String(footerLines + totals!.lines),
  });
}
