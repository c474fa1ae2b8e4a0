import { packagePath } from '../engine/package-path.ts';

/** Generated data, the peers' Python, and every run's output. It is safe to delete. */
export const CACHE = packagePath('bench', '.cache');
