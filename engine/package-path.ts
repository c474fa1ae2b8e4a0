import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let root: string | undefined;

/** A path inside this package, whether the caller runs from its source or from a bundle in dist/. */
export function packagePath(...segments: string[]): string {
  if (root === undefined) {
    let folder = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(folder, 'package.json'))) {
      if (dirname(folder) === folder) throw new Error('Stagelight cannot find its own folder.');
      folder = dirname(folder);
    }
    root = folder;
  }
  return join(root, ...segments);
}
