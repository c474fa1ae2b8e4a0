import { readdir, readFile } from 'node:fs/promises';
import { packagePath } from '../engine/index.ts';

/** The Markdown of a page under docs/, if there is one of that name. */
export async function manualPage(name: string): Promise<string | undefined> {
  const file = (await readdir(packagePath('docs'))).find((file) => file === `${name}.md`);
  return file && readFile(packagePath('docs', file), 'utf8');
}
