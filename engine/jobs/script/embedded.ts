import { readFileSync } from 'node:fs';
import { packagePath } from '../../package-path.ts';

/** The text of `NAME.embed.ts` as built: one script, which defines `stagelight`. */
export function embeddedSource(name: string): string {
  return readFileSync(packagePath('dist', `${name}.embed.js`), 'utf8');
}
