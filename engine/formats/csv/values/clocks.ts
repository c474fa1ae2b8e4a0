// Times of day and durations stay text, written so that they sort by the clock.
import type { Batch } from '../../../columns/batch.ts';
import { dictionaryOf, dictionarySize, entryText } from '../../../columns/dictionary.ts';
import type { ClockForm } from '../reading.ts';

const CLOCK = /^(\d{1,5})(?::([0-5]\d)(?::([0-5]\d))?([.,]\d+)?)?(?:\s?([ap])\.?m\.?)?$/i;

function parseClock(text: string) {
  const [, first, second, third, fraction = '', half] = CLOCK.exec(text.trim()) ?? [];
  if (first === undefined || (half ? Number(first) > 12 : second === undefined)) return undefined;
  const lead = half ? (Number(first) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(first);
  return { lead, rest: [second ?? '00', ...(third ? [third] : [])], fraction };
}

/** Any other text is given back as it is. */
export function clockText(text: string, { digits, lacks }: ClockForm): string {
  const clock = parseClock(text);
  if (!clock) return text;
  const { lead, rest, fraction } = clock;
  let parts = [lead, ...rest];
  if (parts.length === 2 && lacks === 'hours') parts = [Math.floor(lead / 60), lead % 60, ...rest];
  if (parts.length === 2 && lacks === 'seconds') parts.push(0);
  return parts.map((part, i) => String(part).padStart(i ? 2 : digits, '0')).join(':') + fraction;
}

/** The form for some values, if all are times and some are not yet written in it. */
export function clockForm(values: string[]): ClockForm | undefined {
  if (values.length === 0 || !values.every(parseClock)) return undefined;
  const clocks = values.map((value) => parseClock(value)!);
  const short = clocks.filter(({ rest }) => rest.length === 1);
  // Among race times such as 59:10 and 1:02:03, the short ones lack their hours.
  const isRace = short.some(({ lead, fraction }) => lead > 23 || fraction);
  const isMixed = short.length > 0 && short.length < clocks.length;
  const form: ClockForm = {
    digits: Math.max(2, ...clocks.map(({ lead }) => String(lead).length)),
    ...(isMixed && { lacks: isRace ? 'hours' : 'seconds' }),
  };
  return values.some((value) => clockText(value, form) !== value) ? form : undefined;
}

/** A chunk with the times rewritten, once for each dictionary entry, in the columns that have a form. */
export function withClocks(chunk: Batch, forms: (ClockForm | undefined)[]): Batch {
  if (!forms.some(Boolean)) return chunk;
  const columns = chunk.columns.map((column, i) => {
    const form = forms[i];
    if (!form || column.kind !== 'text') return column;
    const rewrite = (_: unknown, code: number) =>
      clockText(entryText(column.dictionary, code), form);
    const entries = Array.from({ length: dictionarySize(column.dictionary) }, rewrite);
    return { ...column, dictionary: dictionaryOf(entries) };
  });
  return { ...chunk, columns };
}
