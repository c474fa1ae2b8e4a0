import { readFileSync } from 'node:fs';
import { packagePath } from '../package-path.ts';

/** The text of `harness/NAME.embed.ts` as built: one script, which defines `stagelight`. */
export function embeddedHarness(name: 'sandbox' | 'streaming'): string {
  return readFileSync(packagePath('dist', `${name}.embed.js`), 'utf8');
}
