import type * as Chardet from 'chardet';
import { iconv, loadPackage } from '../code-pages.ts';

/** The code page that text which is not UTF-8 is most likely in. */
export function likeliestCodePage(sample: Buffer): string {
  if (!/[\x80-\xff]{4}/.test(sample.toString('latin1'))) return 'windows-1252';
  const matches = loadPackage<typeof Chardet>('chardet').analyse(sample);
  const names = matches.map((match) => match.name.toLowerCase());
  return (
    names.find((name) => !name.startsWith('utf') && iconv().encodingExists(name)) ?? 'windows-1252'
  );
}
