import { readFileSync } from 'node:fs';
import { packagePath } from '../../engine/package-path.ts';

export const manualPage = (name) => readFileSync(packagePath('docs', name), 'utf8');

/** A page's code blocks in one language, each with the block that follows it. */
export function examples(page, language) {
  const blocks = [...manualPage(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)];
  return blocks.flatMap(([, kind, code], i) =>
    kind === language ? [{ code, output: blocks[i + 1]?.[2] }] : [],
  );
}
