import { Trait } from '../kernel/shared.as.ts';
import type { Evidence } from '../reading.ts';
import { KINDS_OF_VALUE, type ParsedCell } from './cell.ts';

export const MOST_EXAMPLES = 8;
const LONGEST_EXAMPLE = 200;

export function noEvidence(): Evidence {
  return { values: 0, missingWords: 0, strays: 0, strayExamples: [], currencies: [] };
}

function addExample(examples: string[], text: string): void {
  const example = text.slice(0, LONGEST_EXAMPLE);
  if (examples.length < MOST_EXAMPLES && !examples.includes(example)) examples.push(example);
}

export function addCell(evidence: Evidence, cell: ParsedCell): void {
  if (cell.kind === 'blank') return;
  if (cell.kind === 'missing') evidence.missingWords++;
  else if (cell.kind === 'stray') {
    evidence.strays++;
    addExample(evidence.strayExamples, cell.text);
  } else {
    evidence.values++;
    const currency = cell.kind === 'number' && cell.number.currency;
    if (currency) addExample(evidence.currencies, currency);
  }
}

export function addEvidence(total: Evidence, part: Evidence): void {
  total.values += part.values;
  total.missingWords += part.missingWords;
  total.strays += part.strays;
  for (const example of part.strayExamples) addExample(total.strayExamples, example);
  for (const currency of part.currencies) addExample(total.currencies, currency);
}

/** Whether more values could still change a column's type, or what is said about it. */
export function isUndecided(traits: number): boolean {
  const kinds = traits & KINDS_OF_VALUE;
  return !(traits & Trait.Text) && (kinds & (kinds - 1)) === 0;
}

/** Whether strays have become so common that the column is plainly text. */
export function isMostlyText({ strays, values }: Evidence, traits: number): boolean {
  return strays > values && strays >= (traits & KINDS_OF_VALUE ? 1024 : 24);
}
