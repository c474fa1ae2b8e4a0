// Why a read stops, and the settings that would get past it.
import { StagelightError } from '../../../model/errors.ts';
import type { Remedy } from '../../../model/notice.ts';
import { forFile } from '../../../model/read-options.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import { Trait } from '../kernel/shared.as.ts';
import type { Reading, Source } from '../reading.ts';
import { asWritten } from '../recast-lines.ts';
import type { ScanTally } from '../tally.ts';
import { counted, misfitCause, offering, QUOTES_AS_TEXT, spelled } from './wording.ts';

const SKIP = { 'bad-rows': 'skip' };

export function refuseBroken({ sources }: Reading, tallies: ScanTally[]): void {
  const at = tallies.findIndex(({ firstBroken }) => firstBroken);
  if (at < 0) return;
  const { line, cause, text, fatal } = tallies[at]!.firstBroken!;
  const { name } = sources[at]!;
  const place = `Line ${line} of ${name} ${cause}:\n  ${asWritten(sources[at]!, text)}`;
  if (fatal) {
    throw new StagelightError('limit-exceeded', `${place}\nCheck the file, or raise the limit.`);
  }
  const counts = tallies.flatMap(({ faults }) => faults.broken?.count ?? []);
  const others = counts.reduce((sum, count) => sum + count) - 1;
  const files = counts.length > 1 ? `, in ${counts.length} files in all` : '';
  const more =
    others > 0 ? `${counted(others, 'more row is', 'more rows are')} broken${files}.` : '';

  const asText = sources.length > 1 ? forFile(QUOTES_AS_TEXT.read, name) : QUOTES_AS_TEXT.read;
  const isQuote = cause.includes('quote');
  const remedies: Remedy[] = [{ label: 'Skip bad rows', read: SKIP }];
  if (isQuote) remedies.push({ ...QUOTES_AS_TEXT, read: asText });
  const advice = `Mend the line, ${isQuote ? `read quotes as text with ${spelled(asText)}, ` : ''}or leave such rows out with bad-rows=skip. ${more}`;
  const error = offering(place, advice.trimEnd(), remedies);
  throw error.offering({ fact: `${place}\n${more}`.trimEnd(), remedies });
}

/** A value that is set aside proves nothing, so a remedy keeps the spelling that is in force. */
function spellingInForce(
  reading: Reading,
  { spellings, traits }: Source,
  column: number,
): ReadOptions {
  const { name, type } = reading.fields[column]!;
  const { decimal, order } = spellings[column]!;
  if (type === 'date' || type === 'timestamp') {
    return traits[column]! & (Trait.NotDmy | Trait.NotMdy | Trait.EitherOrder)
      ? { [`dates.${name}`]: order }
      : {};
  }
  const isComma = decimal === ',' && type !== 'boolean';
  return isComma ? { [`decimal.${name}`]: 'comma' } : {};
}

/** By now the evidence has widened every type that it could, so these are types that were given. */
export function refuseMisfits(
  reading: Reading,
  source: Source,
  { misfits }: ScanTally,
  columns: Set<number>,
): void {
  for (const [column, { line, value }] of misfits) {
    if (!columns.has(column)) continue;
    const { name, type } = reading.fields[column]!;
    const spelling = spellingInForce(reading, source, column);
    const missing = { [`missing.${name}`]: '*', ...spelling };
    const skip = { ...SKIP, ...spelling };
    throw offering(
      `Line ${line} of ${source.name} ${misfitCause(value, name, type)}.`,
      `Choose another type, treat such values as missing with ${spelled(missing)}, or leave their rows out with ${spelled(skip)}.`,
      [
        { label: 'Treat such values as missing', read: missing },
        { label: 'Skip their rows', read: skip },
        { label: `Read ${name} as text`, read: { [`type.${name}`]: 'text' } },
      ],
    );
  }
}
