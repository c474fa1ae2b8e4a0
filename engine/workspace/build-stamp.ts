import { readFileSync, statSync } from 'node:fs';
import { packagePath } from '../package-path.ts';

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string })
    .version;
}

/** Differs from one release or build to the next. */
export function buildStamp(): string {
  return `${packageVersion()} ${statSync(packagePath('dist', 'index.js')).mtimeMs}`;
}
