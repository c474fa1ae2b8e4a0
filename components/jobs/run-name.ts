import type { JobKind } from '@/engine/model/job.ts';
import { bodyOf } from './sql-text.ts';

const LONGEST = 72;

/** A name for a run of a job that has none: the comment that it opens with, or else its text in brief. */
export function runName(kind: JobKind, source: string): string | undefined {
  const body = bodyOf(source).trim();
  const comment = /^(?:--|\/\/|#(?!!|.*coding[:=]|\W*$))+\s*(\S.*?)\.?$/m.exec(
    body.split('\n', 1)[0]!,
  )?.[1];
  const text =
    kind === 'sql'
      ? body
          .replace(/^select\s+(?=\w)/i, '')
          .replace(
            /\s+from\s+input\b(?=\s+(where|group|order|limit)\b|\s*;?$)/i,
            (from, _, at: number, all: string) => (all[at - 1] === '*' ? from : ''),
          )
      : kind === 'script'
        ? /\bemit\s*\(.*\)/.exec(body)?.[0]
        : /\b(?:appName|setAppName)\s*[(=]\s*(['"])(.*?)\1/.exec(body)?.[2];
  const name = (comment ?? text ?? '').replace(/\s+/g, ' ');
  return (
    (name.length > LONGEST ? `${[...name].slice(0, LONGEST - 1).join('')}…` : name) || undefined
  );
}
